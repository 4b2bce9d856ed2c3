import { lineageOf } from "../features/lineage.js";
import type { Signature } from "../weaving/join-point.js";
import type { Class } from "../core/table.js";
import {
  descriptionsOf,
  type ClassDescription,
  type MethodDescription,
  type TargetFacts,
} from "./class-description.js";

/** A method of a proxy, as pointcuts and advice see it. It is also the `signature` of its invocations. */
export interface MethodInfo extends Signature {
  /** Whether the method is known to return a promise. */
  readonly async: boolean;
}

/** What pointcuts that rest on the build's knowledge need besides. */
export interface MethodFacts {
  /** The target's type and its supertypes, nearest first. Empty if the build did not see it. */
  readonly types: readonly ClassDescription[];
  /** The target's type, with its package if that is known. */
  readonly typeName: string;
  readonly beanName?: string;
  readonly primitive?: MethodDescription["primitive"];
}

const known = /* @__PURE__ */ new WeakMap<Signature, MethodFacts>();

export function factsOf(method: Signature): MethodFacts | undefined {
  return known.get(method);
}

/** Describes the method `name` of an object of a class. */
export function methodInfo(type: Class, name: string, isAsync: boolean, facts: TargetFacts = {}): MethodInfo {
  const own = descriptionsOf(type);
  const types = own.length > 0 ? own : (facts.declared ?? []);
  const holder = types.find(({ methods }) => methods?.some((method) => method.name === name));
  const described = holder?.methods?.find((method) => method.name === name);
  const declaringTypeName =
    holder?.name ?? (lineageOf(type).find((each) => Object.hasOwn(each.prototype as object, name)) ?? type).name;
  const parts = {
    name,
    declaringType: declaringTypeName.slice(declaringTypeName.lastIndexOf(".") + 1),
    declaringTypeName,
    parameterNames: described?.parameters ?? [],
    async: isAsync || described?.async === true,
  };
  const toString = (): string => `${parts.declaringType}.${name}(${parts.parameterNames.join(", ")})`;
  const method = Object.freeze(Object.defineProperty(parts, "toString", { value: toString }));
  known.set(method, {
    types,
    typeName: types[0]?.name ?? type.name,
    beanName: facts.beanName,
    primitive: described?.primitive,
  });
  return method;
}
