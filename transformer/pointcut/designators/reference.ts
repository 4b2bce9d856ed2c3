import { nearest } from "../../../runtime/text/nearest.js";
import { circularPointcut, invalidBinding, pointcutTooLarge, unknownPointcut } from "../../messages/aspects.js";
import type { TypeDeclaration } from "../../model/declarations.js";
import { fullName, selfType, substitute } from "../../model/type-index.js";
import { MAX_LENGTH } from "../cursor.js";
import type { Formal, Matcher, Scope } from "../matcher.js";
import { findNamedPointcut, pointcutMethods, type NamedPointcut } from "../named-pointcuts.js";
import { resolveType } from "../names.js";
import { designatorHint, parsePointcut } from "../parse.js";
import { locate, Refusal } from "../source.js";
import { soleName, type ReferenceSyntax } from "../syntax.js";
import { acceptedBy, valueType } from "../value-type.js";

/** Named pointcuts that each use the next one twice would otherwise grow without bound. */
const MAX_EXPANDED = 10 * MAX_LENGTH;

/** A named pointcut is read in place, with its parameters standing for the arguments. */
export function reference(syntax: ReferenceSyntax, scope: Scope): Matcher {
  const { types, whole } = scope;
  const { method, holder, owner, source } = lookUp(syntax, scope);
  const label = `${types.get(holder.key)!.name}.${method.name}()`;
  const step = `${owner.key} ${holder.key} ${label}`;
  if (scope.trail.includes(step)) {
    const path = [...scope.trail.slice(scope.trail.indexOf(step)), step].map((each) =>
      each.slice(each.lastIndexOf(" ") + 1),
    );
    throw new Refusal(circularPointcut({ at: locate(scope.source, syntax).at, path }));
  }
  if ((whole.expanded += source.expression.length) > MAX_EXPANDED) {
    const problem = `With its named pointcuts written out, it has over ${MAX_EXPANDED} characters.`;
    throw new Refusal(pointcutTooLarge({ at: whole.source.at, problem }));
  }
  if (syntax.args.length !== method.parameters.length) {
    const names = method.parameters.map(({ name }) => name).join(", ");
    const problem = `${label} takes ${names ? `(${names}): give a parameter's name, a type or * for each` : "no arguments"}.`;
    throw new Refusal(invalidBinding({ ...locate(scope.source, syntax), problem }));
  }
  const bindings = types.bindings(holder);
  const formals = method.parameters.map((parameter, index): [string, Formal] => {
    const argument = syntax.args[index]!;
    const outer = scope.formals.get(soleName(argument) ?? "") ?? {
      parameters: [],
      types: [valueType(scope, argument)],
    };
    const type = substitute(acceptedBy(parameter), bindings);
    return [parameter.name, { ...outer, parameters: [parameter, ...outer.parameters], types: [type, ...outer.types] }];
  });
  const inner = {
    ...scope,
    source,
    owner,
    formals: new Map(formals),
    trail: [...scope.trail, step],
    depth: scope.depth + 1,
  };
  return scope.compile(parsePointcut(source), inner);
}

function lookUp(syntax: ReferenceSyntax, scope: Scope): NamedPointcut {
  const { types, owner } = scope;
  const name = syntax.name.parts.at(-1)!;
  const qualifier = { ...syntax.name, parts: syntax.name.parts.slice(0, -1), end: syntax.name.end - name.length - 1 };
  const refuse = (hint: string | undefined): never => {
    throw new Refusal(
      unknownPointcut({ ...locate(scope.source, syntax.name), name: syntax.name.parts.join("."), hint }),
    );
  };
  const classes = qualifier.parts.length
    ? resolveType(types, scope.source, qualifier).map(selfType)
    : owner
      ? [owner]
      : [];
  const results = classes.flatMap((type) => findNamedPointcut(types, type, name, owner) ?? []);
  const found = results.filter((result) => "source" in result);
  if (found.length > 1) {
    const own = found.find(({ holder }) => holder.key === owner?.key);
    const names = found.map(({ holder }) => fullName(types.get(holder.key)!));
    return own ?? refuse(`Several classes of that name have one: ${names.join(", ")}. Add the folders.`);
  }
  if (found[0]) return found[0];
  if (results[0] && "problem" in results[0]) refuse(results[0].problem);

  const namesIn = (type: TypeDeclaration | undefined): string[] => pointcutMethods(type).map((method) => method.name);
  const near = nearest(
    name,
    classes.flatMap((type) => types.superclasses(type)).flatMap(({ key }) => namesIn(types.get(key))),
  );
  if (near) refuse(`Did you mean '${[...qualifier.parts, near].join(".")}()'?`);
  const all = [...types.all()];
  const known = all.flatMap(namesIn);
  const far = known.includes(name) ? name : nearest(name, known);
  const home = far && all.find((type) => namesIn(type).includes(far));
  return refuse(home ? `Did you mean '${home.name}.${far}()'?` : designatorHint(name));
}
