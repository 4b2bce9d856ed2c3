import { invalidBinding } from "../../messages/aspects.js";
import type { Miss } from "../../model/advice.js";
import type { Bind, Matcher, Scope } from "../matcher.js";
import { locate, Refusal, textOf } from "../source.js";
import type { JunctionSyntax, NotSyntax } from "../syntax.js";
import { allOf, anyOf, negate, type Verdict } from "../verdict.js";

export function distanceOf(misses: readonly Miss[]): number {
  return misses.reduce((sum, { distance }) => sum + distance, 0);
}

function refuse({ source, span }: Bind, problem: string): never {
  throw new Refusal(invalidBinding({ ...locate(source, span), problem }));
}

/** Refuses a name that is bound more than once. */
export function checkBinds(binds: readonly Bind[]): void {
  const twice = binds.find((bind, index) => binds.findIndex(({ name }) => name === bind.name) < index);
  if (twice) refuse(twice, `'${twice.name}' is bound twice.`);
}

export function junction(syntax: JunctionSyntax, scope: Scope): Matcher {
  const operands = syntax.operands.map((operand) => scope.compile(operand, { ...scope, depth: scope.depth + 1 }));
  const all = syntax.kind === "and";
  const dynamic = operands.some((operand) => operand.dynamic);
  return {
    binds: all ? operands.flatMap(({ binds = [] }) => binds) : commonBinds(operands, dynamic),
    dynamic,
    test(shadow, bound) {
      let open: Verdict[] | undefined;
      for (const operand of operands) {
        const verdict = operand.test(shadow, bound);
        if (verdict === !all) return verdict;
        if (verdict !== all) (open ??= []).push(verdict);
      }
      return !open ? all : all ? allOf(open) : anyOf(open);
    },
    explain(shadow) {
      const misses = operands
        .filter((operand) => operand.test(shadow, new Map()) === false)
        .map((operand) => operand.explain(shadow));
      return all ? misses.flat() : misses.reduce((best, next) => (distanceOf(next) < distanceOf(best) ? next : best));
    },
  };
}

/** Whichever side of `||` matches, each parameter must get a value, and the build must know which. */
function commonBinds(operands: readonly Matcher[], dynamic: boolean): readonly Bind[] {
  const sides = operands.map(({ binds = [] }) => binds);
  sides.forEach(checkBinds);
  for (const bind of sides.flat()) {
    for (const side of sides) {
      const other = side.find(({ name }) => name === bind.name);
      if (!other)
        refuse(bind, `'${bind.name}' is bound on only one side of ||, so the other leaves it without a value.`);
      const annotations = bind.from.startsWith("@") && other.from.startsWith("@");
      if (other.from !== bind.from && (dynamic || !annotations)) {
        refuse(other, `'${bind.name}' is bound to different values on the two sides of ||. Write one advice for each.`);
      }
    }
  }
  return sides[0]!;
}

export function not(syntax: NotSyntax, scope: Scope): Matcher {
  const operand = scope.compile(syntax.operand, { ...scope, depth: scope.depth + 1, negated: !scope.negated });
  const [bind] = operand.binds ?? [];
  if (bind) refuse(bind, `'${bind.name}' is bound under !, where there is no value for it. Write a type in its place.`);
  return {
    dynamic: operand.dynamic,
    test: (shadow, bound) => negate(operand.test(shadow, bound)),
    explain: () => [{ reason: `${textOf(scope.source, syntax)} excludes it`, distance: 1 }],
  };
}
