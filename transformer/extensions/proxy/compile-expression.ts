// Matches an AspectJ expression against every method that a proxy might have. See runtime/proxy/pointcuts/compiled.ts.
import { isDeepStrictEqual } from "node:util";
import type { Bean } from "../../graph/graph.js";
import type { Linker } from "../../link/linker.js";
import type { Test } from "../../model/advice.js";
import { methodsIn, nearestOnly } from "../../model/inherited.js";
import type { Place } from "../../model/place.js";
import type { TypeIndex } from "../../model/type-index.js";
import type { NamedType, TypeKey } from "../../model/types.js";
import { compilePointcut, type Pointcut } from "../../pointcut/compile-pointcut.js";
import { isProxyable, methodHolders } from "./descriptions.js";

/** All that a proxy's target may turn out to be. */
export interface ProxyTargets {
  readonly types: readonly NamedType[];
  readonly beans: readonly (readonly [Bean, NamedType])[];
}

export interface MatchedMethod {
  readonly name: string;
  /** What is left to test in each call. */
  readonly test?: Test;
}

interface MatchedType {
  readonly type: TypeKey;
  readonly methods: readonly MatchedMethod[];
}

export interface CompiledExpression {
  /** The keys, or the folders, of the types that it was matched against. */
  readonly seen: readonly string[];
  readonly byType: readonly MatchedType[];
  /** The beans whose names make a difference. */
  readonly byBean: readonly (MatchedType & { readonly bean: string })[];
}

function matchedMethods(
  types: TypeIndex,
  pointcut: Pointcut,
  type: NamedType,
  names: readonly string[],
): MatchedMethod[] {
  const methods = methodsIn(types, methodHolders(types, type)).filter(({ member }) => isProxyable(member));
  return nearestOnly(methods).flatMap(({ member, declaring }) => {
    // A method that is only declared stands for whatever the object has under its name.
    const match = pointcut.match({ method: { ...member, abstract: false }, declaring, bean: { types: [type], names } });
    return match ? { name: member.name, test: match.test } : [];
  });
}

/** The keys of the types, with the project's own as the one folder that holds them all. */
function seenKeys(types: TypeIndex, targets: readonly NamedType[]): string[] {
  const keys = targets.map(({ key }) => key);
  const own = keys.filter((key) => types.get(key)?.origin === "project");
  let folder = own[0]?.slice(0, own[0].lastIndexOf("/") + 1) ?? "";
  while (!own.every((key) => key.startsWith(folder))) folder = folder.replace(/[^/]*\/$/, "");
  return folder ? [folder, ...keys.filter((key) => !key.startsWith(folder))] : keys;
}

/** The compiled form of an expression. If it has a fault, that is reported and there is none. */
export function compileExpression(
  { types, report }: Linker,
  targets: ProxyTargets,
  expression: string,
  where: { at: Place; text?: Place; owner?: NamedType },
): CompiledExpression | undefined {
  const pointcut = compilePointcut(types, expression, { ...where, report });
  if (!pointcut) return undefined;
  const byType = new Map(targets.types.map((type) => [type.key, matchedMethods(types, pointcut, type, [])]));
  const byBean = targets.beans.flatMap(([{ name, aliases }, type]) => {
    const methods = matchedMethods(types, pointcut, type, [name, ...aliases]);
    return isDeepStrictEqual(methods, byType.get(type.key)) ? [] : { bean: name, type: type.key, methods };
  });
  return {
    seen: seenKeys(types, targets.types),
    byType: [...byType].flatMap(([type, methods]) => (methods.length > 0 ? { type, methods } : [])),
    byBean,
  };
}
