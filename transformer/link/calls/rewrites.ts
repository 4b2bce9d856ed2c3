// What the build adds to calls of Weftly's functions.
import type { Application, CallRewrite } from "../../graph/graph.js";
import * as messages from "../../messages/beans.js";
import { asElement } from "../../model/fits.js";
import { instantiationOf, type Call } from "../../model/model.js";
import { keyOf, type TypeIndex } from "../../model/type-index.js";
import { typeNamed, type TypeKey } from "../../model/types.js";
import { referencesOf } from "../../model/values.js";
import { once } from "../../once.js";
import type { Linker } from "../linker.js";
import { eventTypes } from "./events.js";
import { registration } from "./registrations.js";

/** Called once. The result rewrites a call, if it is of this kind. Its name must be among those that the scan records. */
export type Rewriter = (
  linker: Linker,
  applications: readonly Application[],
) => (call: Call) => CallRewrite | undefined;

const annotationKey: Rewriter =
  ({ report }) =>
  (call) => {
    if (call.name !== "annotation") return undefined;
    if (call.declares && call.onLoad) return { call, append: { kind: "keys", keys: call.declares } };
    report(messages.annotationNotConstant({ at: call.at }));
    return undefined;
  };

/** For each lookup, the index of the argument that says which type is wanted. */
const LOOKUPS = new Map([
  ["getBean", 0],
  ["getBeanAsync", 0],
  ["getBeanProvider", 0],
  ["getBeansOfType", 0],
  ["getBeanNamesForType", 0],
  ["isTypeMatch", 1],
  ["eventsOf", 0],
]);

/** The types that some class declares without inheriting from them. */
function implementedIn(types: TypeIndex): ReadonlySet<TypeKey> {
  const direct = [...types.all()].flatMap((type) => [
    ...type.implements,
    ...(type.kind === "interface" ? type.extends : []),
  ]);
  return new Set(direct.flatMap((type) => types.ancestors(type)).map(({ key }) => key));
}

function tokenFor(
  { model, types, report }: Linker,
  call: Call,
  implemented: () => ReadonlySet<TypeKey>,
): CallRewrite | undefined {
  const index = LOOKUPS.get(call.name);
  if (index === undefined) return undefined;
  const generic = index === 0 && instantiationOf(call);
  if (generic) return { call, token: { index, type: keyOf(generic), alone: true }, wanted: generic };
  if (call.args.length > index) {
    // Tables do not import classes from packages, and `implements` leaves no trace, so those are found by key.
    const [key] = referencesOf(call.args[index]!.value);
    if (!key) return undefined;
    // A library's code may be asking an application's table, which names only that application's classes.
    const isOwn = types.get(key)?.origin === "project" && (!!call.root || !model.emitsDeclarations);
    if (isOwn && !implemented().has(key)) return undefined;
    return { call, token: { index, type: key }, wanted: typeNamed(key) };
  }
  const [written] = call.typeArguments;
  const wanted = written && /^getBean(sOf|NamesFor)Type$/.test(call.name) ? asElement(written) : written;
  if (wanted && wanted.kind !== "parameter" && !call.mark)
    return { call, append: { kind: "type-token", type: keyOf(wanted) }, wanted };
  const parameter = wanted?.kind === "parameter" ? wanted.name : undefined;
  return void report(messages.unknownLookupType({ at: call.at, name: call.name, parameter, mark: call.mark }));
}

const typeToken: Rewriter = (linker) => {
  const implemented = once(() => implementedIn(linker.types));
  return (call) => tokenFor(linker, call, implemented);
};

export function rewriteCalls(linker: Linker, applications: readonly Application[]): CallRewrite[] {
  const all = [annotationKey, typeToken, eventTypes, registration, ...linker.hooks.flatMap(({ calls }) => calls ?? [])];
  const rewriters = all.map((rewriter) => rewriter(linker, applications));
  return linker.model.calls.flatMap((call) => rewriters.flatMap((rewrite) => rewrite(call) ?? []));
}
