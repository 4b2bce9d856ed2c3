// `registerResolvableDependency`: a value that is injected for a type, although it is no bean.
import type { CallRewrite, Feature } from "../../graph/graph.js";
import { plainValue } from "../../link/injection/injections.js";
import type { InjectionKind } from "../../link/injection/kinds.js";
import type { ApplicationLinker, Linker } from "../../link/linker.js";
import { unknownLookupType } from "../../messages/beans.js";
import { instantiationOf, type Call } from "../../model/model.js";
import { keyOf } from "../../model/type-index.js";
import { typeNamed, type TypeRef } from "../../model/types.js";
import { referencesOf, useOf } from "../../model/values.js";

const NAME = "registerResolvableDependency";

/** The type that a call registers a value for: its class argument, or else its type argument. */
function typeAt(call: Call): TypeRef | undefined {
  const [written] = call.typeArguments;
  if (call.args.length < 2) return written?.kind === "parameter" ? undefined : written;
  const [key] = referencesOf(call.args[0]!.value);
  return instantiationOf(call) ?? (key === undefined ? undefined : typeNamed(key));
}

function callsFor({ callsByName, application: { root } }: ApplicationLinker): readonly Call[] {
  return callsByName.get(NAME)?.filter((call) => (call.root ?? root.key) === root.key) ?? [];
}

export const resolvableDependency: InjectionKind = (linker, slot) => {
  const registered = callsFor(linker).flatMap((call) => typeAt(call) ?? []);
  if (useOf(slot, "Qualifier") || !registered.some((type) => keyOf(type) === keyOf(slot.type))) return undefined;
  const { name, optional } = slot;
  return plainValue(slot, { kind: "by-type", type: keyOf(slot.type), name, optional }, "a resolvable dependency");
};

export function resolvableFeatures(linker: ApplicationLinker): Feature[] {
  return callsFor(linker).length > 0 ? [{ kind: "exported", name: "registration" }] : [];
}

/** Gives the call its type's key. */
export function resolvableToken({ report }: Linker, call: Call): CallRewrite | undefined {
  if (call.name !== NAME) return undefined;
  const wanted = typeAt(call);
  if (!wanted) {
    const [written] = call.typeArguments;
    const parameter = written?.kind === "parameter" ? written.name : undefined;
    return void report(unknownLookupType({ at: call.at, name: NAME, parameter, mark: undefined }));
  }
  const type = keyOf(wanted);
  return call.args.length < 2
    ? { call, wanted, prepend: { kind: "type-token", type } }
    : { call, wanted, token: { index: 0, type } };
}
