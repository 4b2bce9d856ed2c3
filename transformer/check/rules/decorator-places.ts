import { unreadableAnnotate } from "../../messages/annotations.js";
import * as messages from "../../messages/beans.js";
import { wrapsMethods, type DecoratorRule } from "../../model/decorators.js";
import { isComposed, isInheritedMark } from "../../model/inherited-annotations.js";
import { option, partsOf } from "../../model/values.js";
import type { Rule } from "../rule.js";

// Pointcuts see annotations on classes and on instance methods, and nowhere else.
const ANNOTATION: DecoratorRule = { on: ["class", "method", "function-field"], runTimeArguments: true };

/** A decorator must stand where it has an effect, with arguments that the build can read. */
export const decoratorPlaces: Rule = ({ decorations, types, decorators }) =>
  decorations.flatMap(({ use, target }) => {
    const { at, name } = use;
    // An annotation that stands for others is as well placed as they are.
    if (use.origin === "user" && isComposed(types.get(use.key))) return [];
    if (isInheritedMark(use) && use.via) return [];
    if (use.key === "weftly#Bean" && option(use.args[0], "annotate")) return unreadableAnnotate({ at });
    const rule = (use.origin === "weftly" && decorators.rules[name]) || ANNOTATION;
    const wraps = rule === ANNOTATION || wrapsMethods(decorators, use);
    if (!rule.on.includes(target === "product" && wraps ? "class" : target)) {
      const allowed = [...new Set(rule.on)].filter((place) => place !== "function-field");
      return messages.misplacedDecorator({
        at,
        name,
        via: use.via?.name,
        target: target === "product" ? "@Bean method's result" : target.replace("function-", ""),
        allowed: isInheritedMark(use) ? ["the arguments of annotation()"] : allowed,
      });
    }
    const dynamic = rule.runTimeArguments
      ? undefined
      : use.args.flatMap(partsOf).find((value) => value.kind === "dynamic");
    return dynamic ? messages.notConstant({ at, name, text: dynamic.text.slice(0, 80) }) : [];
  });
