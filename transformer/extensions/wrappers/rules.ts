// The checks that every annotation which wraps a method needs.
import { hasPlaceholder, optionProblem, type OptionKinds } from "../../../runtime/environment/annotation-options.js";
import type { Rule } from "../../check/rule.js";
import type { Finding } from "../../messages/finding.js";
import { annotationReachesNothing, invalidAnnotationOptions, unsuitableMethod } from "../../messages/wrappers.js";
import { isCompiled, type AnnotationUse, type TypeDeclaration, type Value } from "../../model/declarations.js";
import { isInUse } from "../../model/decorators.js";
import { methodAnnotation } from "../../model/governing-annotations.js";
import { methodsOf } from "../../model/inherited.js";
import { ownDecorations } from "../../model/model.js";
import { selfType, type TypeIndex } from "../../model/type-index.js";
import { useOf } from "../../model/values.js";
import { placeholderProblem } from "../config/placeholders.js";
import { isCoveredFromClass, type Wrapper } from "./wrapper.js";

/** Every method that carries the annotation, or inherits it, must be of a kind that it can work on. */
export function suitableMethods({ name: decorator, obstacle }: Pick<Wrapper, "name" | "obstacle">): Rule {
  return ({ types, ownClasses }) => {
    if (!isInUse(types, decorator)) return [];
    return ownClasses.flatMap((type) =>
      (type.members?.methods ?? []).flatMap((method) => {
        const use = method.static ? undefined : methodAnnotation(types, selfType(type), method, decorator);
        const found = use && obstacle(types, method);
        if (!found) return [];
        const place = useOf(method, decorator) ? { at: use.at } : { at: method.at, from: use.at };
        return unsuitableMethod({ ...place, ...found, decorator, method: `${type.name}.${method.name}` });
      }),
    );
  };
}

function coversAny(types: TypeIndex, wrapper: Wrapper, type: TypeDeclaration): boolean {
  return methodsOf(types, selfType(type)).some(
    ({ member, declaration }) => isCompiled(declaration) && isCoveredFromClass(types, wrapper, member),
  );
}

/** On a class, the annotation must find a method to work on. `excuses` says where it has another use. */
export function coveredClasses(wrapper: Wrapper, excuses: readonly string[] = []): Rule {
  return ({ types, ownClasses: classes }) =>
    classes.flatMap((type) => {
      const use = useOf(type, wrapper.name);
      // A composed annotation may be written on every service, and an abstract class is for others to extend.
      if (!use || use.via || type.abstract || useOf(type, ...excuses)) return [];
      if (classes.some((each) => types.isSubtype(each.key, type.key) && coversAny(types, wrapper, each))) return [];
      const why = `has no effect: ${type.name} has no ${wrapper.needs}`;
      return annotationReachesNothing({ at: use.at, decorator: wrapper.name, why, fix: "Remove it." });
    });
}

/** Of two uses in one place, only one could count. One that is written out replaces a composed one. */
export function writtenOnce(...names: string[]): Rule {
  return (model) => {
    const seen = new Set<string>();
    return ownDecorations(model, ...names).flatMap(({ use, owner, member, target }) => {
      const place = [owner, member, target, use.name].join(" ");
      if (use.via || (!seen.has(place) && seen.add(place))) return [];
      return invalidOptions(use, ["there is already one here. Keep one."]);
    });
  };
}

export function invalidOptions(
  { at, name }: AnnotationUse,
  problems: readonly (string | false | undefined)[],
): Finding[] {
  const found = problems.filter((problem) => typeof problem === "string");
  return found.length > 0 ? [invalidAnnotationOptions({ at, decorator: name, problems: found })] : [];
}

/** What is wrong with the options that are constants. Start-up checks the others, and what placeholders stand for. */
export function optionProblems(
  entries: readonly (readonly [string, Value | undefined])[],
  kinds: OptionKinds,
): string[] {
  return entries.flatMap(([name, value]) => {
    const constant = value?.kind === "constant" ? value.value : undefined;
    if (!hasPlaceholder(constant)) return optionProblem(name, constant, kinds) ?? [];
    return optionProblem(name, undefined, kinds) ?? placeholderProblem(constant) ?? [];
  });
}
