import type { Binding, Miss, Shadow } from "../../model/advice.js";
import type { Parameter } from "../../model/declarations.js";
import { unionOf, UNKNOWN, type TypeRef } from "../../model/types.js";
import { hasType } from "../has-type.js";
import { bindsOf, type Matcher, type Scope } from "../matcher.js";
import { inEitherForm, ownSignature } from "../signatures.js";
import { textOf } from "../source.js";
import { ANY, soleName, type ArgsSyntax } from "../syntax.js";
import { acceptedBy, valueType } from "../value-type.js";
import { allOf, type Verdict } from "../verdict.js";

/** About the arguments of a call, so optional and rest parameters leave their number to be tested. */
export function args(syntax: ArgsSyntax, scope: Scope): Matcher {
  const { types, source } = scope;
  const gap = syntax.items.indexOf(ANY);
  const items = syntax.items.flatMap((item, position) => {
    if (item === ANY) return [];
    const formal = scope.formals.get(soleName(item) ?? "");
    const index = gap >= 0 && position > gap ? position - syntax.items.length : position;
    return [{ index, formal, span: item, wanted: formal?.types ?? [valueType(scope, item)] }];
  });

  const judge = (shadow: Shadow, bound?: Map<string, Binding>, misses?: Miss[]): Verdict => {
    const { parameters } = ownSignature(types, shadow);
    const most = parameters.at(-1)?.rest ? Infinity : parameters.length;
    const least =
      shadow.method.body?.variadic === false
        ? most
        : parameters.findLastIndex(({ optional, rest }) => !optional && !rest) + 1;
    const [atLeast, atMost] = [Math.max(least, items.length), gap >= 0 ? most : Math.min(most, items.length)];
    if (atLeast > atMost) {
      const count = `${least}${most > least ? ` to ${most === Infinity ? "any number of" : most}` : ""} argument${most === 1 ? "" : "s"}`;
      misses?.push({ reason: `it takes ${count}, which does not match ${textOf(source, syntax)}`, distance: 1.5 });
      return false;
    }
    const verdicts: Verdict[] = [];
    if (atLeast > least || atMost < most) verdicts.push({ kind: "count", atLeast, ...(atMost < most && { atMost }) });
    for (const { index, formal, wanted } of items) {
      const first = index < 0 ? atLeast + index : index;
      const last = index < 0 ? atMost + index : index;
      const declaredIn = (form: Shadow): TypeRef => declaredBetween(ownSignature(types, form).parameters, first, last);
      const value = { kind: "argument", index: first === last ? first : index } as const;
      if (formal?.name) bound?.set(formal.name, value);
      for (const type of wanted) {
        const verdict = inEitherForm(shadow, (form) => hasType(types, value, declaredIn(form), type));
        verdicts.push(verdict);
        if (verdict !== false) continue;
        const name = (parameters[first] ?? parameters.at(-1)!).name;
        misses?.push({
          reason: `its parameter '${name}' is ${types.text(declaredIn(shadow))}, not ${types.text(type)}`,
          distance: 1,
        });
      }
    }
    return allOf(verdicts);
  };

  return {
    binds: items.flatMap(({ formal, index, span }) => bindsOf(formal, `argument ${index}`, source, span)),
    dynamic: true,
    test: judge,
    explain(shadow) {
      const misses: Miss[] = [];
      judge(shadow, undefined, misses);
      return misses;
    },
  };
}

/** The type of an argument that stands at one of these positions. */
function declaredBetween(parameters: readonly Parameter[], first: number, last: number): TypeRef {
  const reached = parameters.slice(Math.min(first, parameters.length - 1), last + 1);
  return unionOf(
    reached.map((each) => (!each.rest ? acceptedBy(each) : each.type.kind === "array" ? each.type.element : UNKNOWN)),
  );
}
