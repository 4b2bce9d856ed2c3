import type { Shadow } from "../../model/advice.js";
import type { AnnotationUse } from "../../model/declarations.js";
import { annotationsOfClass, annotationsOfMethod, hasInheritedAnnotations } from "../../model/inherited-annotations.js";
import type { TypeIndex } from "../../model/type-index.js";
import { boundAnnotations } from "../bound-annotation.js";
import { bindsOf, type Matcher, type Scope } from "../matcher.js";
import { resolveAnnotation } from "../names.js";
import type { AnnotationDesignatorSyntax } from "../syntax.js";

/** Gives the function that finds a method's annotations. Most projects inherit none, and need not look at supertypes. */
export function methodAnnotationsIn(types: TypeIndex): (shadow: Shadow) => readonly AnnotationUse[] {
  if (!hasInheritedAnnotations(types)) return ({ method }) => method.annotations;
  return ({ method, declaring }) => annotationsOfMethod(types, declaring, method);
}

/** `@annotation` reads the method, `@within` the class that holds its body, `@target` and `@this` the bean's class. */
export function annotation(syntax: AnnotationDesignatorSyntax, scope: Scope): Matcher {
  const { types, source, formals } = scope;
  const formal = syntax.name.parts.length === 1 ? formals.get(syntax.name.parts[0]!) : undefined;
  const found = formal
    ? boundAnnotations(scope, formal, syntax.name)
    : resolveAnnotation(types, source, syntax.name, [...formals.keys()]);
  const keys = new Set(found.map(({ key }) => key));
  const wanted = ({ key }: AnnotationUse): boolean => keys.has(key);
  const inherits = hasInheritedAnnotations(types);
  const onMethodOf = methodAnnotationsIn(types);
  const onClass = ({ bean, declaring }: Shadow): readonly AnnotationUse[] => {
    const type = (syntax.kind !== "@within" && bean?.types[0]) || declaring;
    const { added } = declaring;
    return added || inherits ? annotationsOfClass(types, { ...type, added }) : (types.get(type.key)?.annotations ?? []);
  };
  const onMethod = syntax.kind === "@annotation";
  for (const key of keys) scope.whole.reads.push({ key, on: onMethod ? "method" : "class", negated: scope.negated });
  return {
    binds: bindsOf(formal, syntax.kind, source, syntax.name),
    test(shadow, bound) {
      const uses = onMethod ? onMethodOf(shadow) : onClass(shadow);
      const use = uses.find(wanted);
      // One that is written out wins over one that a composed annotation brings.
      if (use && formal?.name)
        bound.set(formal.name, { kind: "annotation", use: uses.find((each) => wanted(each) && !each.via) ?? use });
      return use !== undefined;
    },
    explain(shadow) {
      const name = found[0]!.name;
      if (!(onMethod ? onClass(shadow) : shadow.method.annotations).some(wanted)) {
        return [{ reason: `${onMethod ? "it" : "its class"} has no @${name}`, distance: 2 }];
      }
      const [place, designator] = onMethod ? ["its class", "@within"] : ["the method", "@annotation"];
      return [{ reason: `@${name} is on ${place}, where ${designator}(${name}) would find it`, distance: 0.5 }];
    },
  };
}
