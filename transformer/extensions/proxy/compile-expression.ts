// Matches an AspectJ expression against every method that a proxy might have. See runtime/proxy/pointcuts/compiled.ts.
import type { CallValue, Test } from "../../model/advice.js";
import { classCode, type Code } from "../../lower/code.js";
import { nearestOnly } from "../../model/inherited.js";
import type { Place } from "../../model/place.js";
import type { Bean } from "../../graph/graph.js";
import type { TypeIndex } from "../../model/type-index.js";
import type { NamedType } from "../../model/types.js";
import { compilePointcut, type Pointcut } from "../../pointcut/compile-pointcut.js";
import type { Linker } from "../../link/linker.js";
import { describesItself, isProxyable, methodHolders } from "./descriptions.js";

/** All that a proxy's target may turn out to be. */
export interface ProxyTargets {
  readonly types: readonly NamedType[];
  readonly beans: readonly (readonly [Bean, NamedType])[];
}

const valueCode = (value: CallValue): Code => (value.kind === "argument" ? value.index : "target");

function equalsCode(value: Code, literal: string): Code {
  if (/^-?\d+n$/.test(literal)) return ["bigint", value, literal.slice(0, -1)];
  try {
    return ["equals", value, JSON.parse(literal) as Code];
  } catch {
    // JavaScript has more ways to write a string or a number than JSON has.
    return ["equals", value, literal.startsWith('"') ? literal.slice(1, -1) : Number(literal)];
  }
}

function testCode(types: TypeIndex, test: Test): Code {
  switch (test.kind) {
    case "and":
    case "or":
      return [test.kind, test.operands.map((operand) => testCode(types, operand))];
    case "not":
      return ["not", testCode(types, test.operand)];
    case "instanceof":
      return [
        test.kind,
        valueCode(test.value),
        describesItself(types.get(test.class)) ? test.class : classCode(test.class),
      ];
    case "typeof":
      return [test.kind, valueCode(test.value), test.name];
    case "equals":
      return equalsCode(valueCode(test.value), test.literal);
    case "is-array":
      return [test.kind, valueCode(test.value)];
    case "count":
      return [test.kind, test.atLeast, test.atMost];
  }
}

function matchedMethods(types: TypeIndex, pointcut: Pointcut, type: NamedType, names: readonly string[]): Code[] {
  const methods = methodHolders(types, type).flatMap((declaring) => {
    const declaration = types.get(declaring.key);
    return (
      declaration?.members?.methods.filter(isProxyable).map((member) => ({ member, declaring, declaration })) ?? []
    );
  });
  return nearestOnly(methods).flatMap(({ member, declaring }): Code[] => {
    // A method that is only declared stands for whatever the object has under its name.
    const match = pointcut.match({ method: { ...member, abstract: false }, declaring, bean: { types: [type], names } });
    return match ? [match.test ? [member.name, testCode(types, match.test)] : member.name] : [];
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
): Code {
  const pointcut = compilePointcut(types, expression, { ...where, report });
  if (!pointcut) return undefined;
  const byType = new Map(targets.types.map((type) => [type.key, matchedMethods(types, pointcut, type, [])]));
  const beans = targets.beans.flatMap(([{ name, aliases }, type]) => {
    const methods = matchedMethods(types, pointcut, type, [name, ...aliases]);
    return JSON.stringify(methods) === JSON.stringify(byType.get(type.key)) ? [] : [[name, type.key, methods]];
  });
  return {
    compiled: 1,
    seen: seenKeys(types, targets.types),
    types: [...byType].filter(([, methods]) => methods.length > 0),
    beans: beans.length > 0 ? beans : undefined,
  };
}
