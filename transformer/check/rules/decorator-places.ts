import * as messages from "../../messages/beans.js";
import type { DecoratorRule } from "../../model/decorators.js";
import { partsOf } from "../../model/values.js";
import type { Rule } from "../rule.js";

// Pointcuts see annotations on classes and on instance methods, and nowhere else.
const ANNOTATION: DecoratorRule = { on: ["class", "method", "function-field"], runTimeArguments: true };

/** A decorator must stand where it has an effect, with arguments that the build can read. */
export const decoratorPlaces: Rule = ({ files, types, decorators }) =>
  files
    .flatMap(({ decorations }) => decorations)
    .flatMap(({ use, target }) => {
      const { at, name } = use;
      // An annotation that stands for others is as well placed as they are.
      if (use.origin === "user" && types.get(use.key)?.annotations.length) return [];
      const rule = (use.origin === "weftly" && decorators.rules[name]) || ANNOTATION;
      if (!rule.on.includes(target)) {
        const allowed = [...new Set(rule.on)].filter((place) => place !== "function-field");
        return messages.misplacedDecorator({
          at,
          name,
          via: use.via?.name,
          target: target.replace("function-", ""),
          allowed,
        });
      }
      const dynamic = rule.runTimeArguments
        ? undefined
        : use.args.flatMap(partsOf).find((value) => value.kind === "dynamic");
      return dynamic ? messages.notConstant({ at, name, text: dynamic.text }) : [];
    });
