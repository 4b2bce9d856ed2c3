import type { Shadow } from "../model/advice.js";
import type { Method, Parameter } from "../model/declarations.js";
import { keyOf, substitute, type TypeIndex } from "../model/type-index.js";
import type { NamedType, TypeRef } from "../model/types.js";
import type { Verdict } from "./verdict.js";

/** A method as one of the types that have it declares it. */
export interface Signature {
  readonly declaring: NamedType;
  readonly parameters: readonly Parameter[];
  readonly returns: TypeRef;
}

const signatureCache = (): WeakMap<Method, Map<string, readonly Signature[]>> => new WeakMap();

/** A method has a signature for its own class, and one for each supertype that declares or inherits it. */
export function signaturesOf(types: TypeIndex, shadow: Shadow): readonly Signature[] {
  const methods = types.derived(signatureCache);
  let uses = methods.get(shadow.method);
  if (!uses) methods.set(shadow.method, (uses = new Map()));
  const key = keyOf(shadow.declaring);
  if (!uses.has(key)) uses.set(key, collect(types, shadow));
  return uses.get(key)!;
}

/** The signature of the body itself, with the bean's type arguments filled in. */
export function ownSignature(types: TypeIndex, { method, declaring }: Shadow): Signature {
  return filled(types, declaring, method, declaring);
}

/** A value of `T extends Entity` is an `Entity`, even where the bean's type argument has only its shape. */
export function inEitherForm(shadow: Shadow, judge: (form: Shadow) => Verdict): Verdict {
  const verdict = judge(shadow);
  if (verdict === true || shadow.declaring.args.length === 0) return verdict;
  return judge({ ...shadow, declaring: { ...shadow.declaring, args: [] } }) === true || verdict;
}

function filled(types: TypeIndex, declaring: NamedType, method: Method, holder: NamedType): Signature {
  if (holder.args.length === 0) return { declaring, parameters: method.parameters, returns: method.returns };
  const bindings = types.bindings(holder);
  // A class's own parameters, as its type arguments, would lose their constraints.
  for (const [name, type] of bindings) if (type.kind === "parameter" && !type.constraint) bindings.delete(name);
  const parameters = method.parameters.map((parameter) => ({
    ...parameter,
    type: substitute(parameter.type, bindings),
  }));
  return { declaring, parameters, returns: substitute(method.returns, bindings) };
}

function collect(types: TypeIndex, { method, declaring }: Shadow): Signature[] {
  // A generic method is known both by the bean's type arguments and, as in AspectJ, by the constraints.
  const forms = (type: NamedType, found: Method, holder: NamedType): Signature[] => [
    filled(types, type, found, holder),
    ...(holder.args.length ? [{ declaring: type, parameters: found.parameters, returns: found.returns }] : []),
  ];
  const signatures = forms(declaring, method, declaring);
  if (method.static || method.name.startsWith("#")) return signatures;
  for (const type of types.ancestors(declaring).slice(1)) {
    for (const holder of [...types.superclasses(type), ...types.ancestors(type)]) {
      const members = types.get(holder.key)?.members;
      const declared = members?.methods.find((other) => other.name === method.name && !other.static);
      // An interface may declare it as a property of a function type.
      const found = declared ?? (members?.fields.some(({ name }) => name === method.name) ? method : undefined);
      if (!found) continue;
      signatures.push(...forms(type, found, declared ? holder : declaring));
      break;
    }
  }
  return signatures;
}
