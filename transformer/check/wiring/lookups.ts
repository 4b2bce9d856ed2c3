// What a call such as `getBean` asks an application for.
import { fits } from "../../model/fits.js";
import { instantiationOf, type Call } from "../../model/model.js";
import type { Bean } from "../../graph/graph.js";
import type { TypeRef } from "../../model/types.js";
import { referencesOf, stringOf } from "../../model/values.js";
import { beansNamed } from "./resolution.js";
import type { Subject } from "./subject.js";

export interface Lookup {
  readonly name?: string;
  readonly type?: TypeRef;
  readonly candidates: readonly Bean[];
  /** How many constructor arguments the call passes. */
  readonly given: number;
  /** A bean whose class is known only at run time may fit too. */
  readonly isUncertain?: boolean;
}

const LOOKUPS = new Set(["getBean", "getBeanAsync", "getBeanProvider", "getBeansOfType"]);
const BUILT_IN = /^weftly#(ApplicationContext|BeanFactory|ApplicationEventPublisher|Environment)$/;

/** Nothing, if the call is no lookup or only run time knows what it asks for. */
export function lookupOf(subject: Subject, call: Call): Lookup | undefined {
  const { name: method, args, typeArguments } = call;
  if (!LOOKUPS.has(method)) return undefined;
  const { types, lineage } = subject;
  const given = Math.max(args.length - 1, 0);
  const name = stringOf(args[0]?.value);
  if (name !== undefined) return { name, candidates: beansNamed(subject, name), given };
  const generic = instantiationOf(call);
  const [key] = !generic && args[0]?.value.kind === "reference" ? referencesOf(args[0].value) : [];
  const type: TypeRef | undefined = key
    ? { kind: "named", key, args: [] }
    : generic || args.length === 0
      ? typeArguments[0]
      : undefined;
  if (!type || type.kind === "parameter" || (type.kind === "named" && BUILT_IN.test(type.key))) return undefined;
  const fitting = lineage.flatMap((application) => application.beansOfType(type));
  const injectable = fitting.filter(({ autowireCandidate }) => autowireCandidate);
  const mayBeInstance = (bean: Bean): boolean => {
    const declared = bean.product ?? bean.type;
    if (bean.exact && !bean.product) return fits(types, bean.exact, type);
    return declared.kind !== "named" || fits(types, type, declared);
  };
  const isUncertain = !!key && fitting.length === 0 && lineage.some(({ beans }) => beans.some(mayBeInstance));
  return { type, candidates: injectable.length > 0 ? injectable : fitting, given, isUncertain };
}

/** The applications that a call may be asking, as far as the build can tell. */
export function subjectsAskedBy(subjects: readonly Subject[], { root, within }: Call): readonly Subject[] {
  if (root) return subjects.filter(({ application }) => application.root.key === root);
  const isOwn = ({ types, beans }: Subject): boolean =>
    !!within && beans.some(({ exact }) => exact && types.isSubtype(exact.key, within));
  const own = subjects.filter(isOwn);
  // A library's code may be handed anyone's context.
  return own.length > 0 || subjects[0]?.model.emitsDeclarations ? own : subjects;
}
