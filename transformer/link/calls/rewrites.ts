// What the build adds to calls of Weftly's functions.
import * as messages from "../../messages/beans.js";
import { asElement } from "../../model/fits.js";
import { instantiationOf, type Call } from "../../model/model.js";
import type { Application, CallRewrite } from "../../graph/graph.js";
import { keyOf, type TypeIndex } from "../../model/type-index.js";
import { referencesOf } from "../../model/values.js";
import { classOffer } from "../../extensions/xml/link/offer.js";
import type { Linker } from "../linker.js";
import { fakeType } from "../../extensions/testing/fakes.js";
import { eventTypes } from "./events.js";
import { lookupContext } from "./lookup-context.js";
import { registration } from "./registrations.js";

/** Rewrites a call, if it is of this kind. Its name must be among the scanner's watched ones. */
export type Rewriter = (linker: Linker, call: Call, applications: readonly Application[]) => CallRewrite | undefined;

const annotationKey: Rewriter = ({ report }, call) => {
  if (call.name !== "annotation") return undefined;
  if (call.declares && call.onLoad) return { call, append: [call.declares] };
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

const implementedKeys = new WeakMap<TypeIndex, ReadonlySet<string>>();

/** The types that some class declares without inheriting from them. */
function implemented(types: TypeIndex): ReadonlySet<string> {
  if (!implementedKeys.has(types)) {
    const direct = [...types.all()].flatMap((type) => [
      ...type.implements,
      ...(type.kind === "interface" ? type.extends : []),
    ]);
    implementedKeys.set(types, new Set(direct.flatMap((type) => types.ancestors(type)).map(({ key }) => key)));
  }
  return implementedKeys.get(types)!;
}

const typeToken: Rewriter = ({ model, types, report }, call) => {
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
    if (isOwn && !implemented(types).has(key)) return undefined;
    return { call, token: { index, type: key }, wanted: { kind: "named", key, args: [] } };
  }
  const [written] = call.typeArguments;
  const wanted = written && /^getBean(sOf|NamesFor)Type$/.test(call.name) ? asElement(written) : written;
  if (wanted && wanted.kind !== "parameter" && !call.mark) return { call, append: [{ type: keyOf(wanted) }], wanted };
  report(
    messages.unknownLookupType({
      at: call.at,
      name: call.name,
      parameter: wanted?.kind === "parameter" ? wanted.name : undefined,
      mark: call.mark,
    }),
  );
  return undefined;
};

/** A new kind of rewrite gets a line here. */
const REWRITERS: readonly Rewriter[] = [
  annotationKey,
  typeToken,
  eventTypes,
  registration,
  classOffer,
  fakeType,
  lookupContext,
];

export function rewriteCalls(linker: Linker, applications: readonly Application[]): CallRewrite[] {
  return linker.model.files
    .flatMap(({ calls }) => calls)
    .flatMap((call) => REWRITERS.flatMap((rewriter) => rewriter(linker, call, applications) ?? []));
}
