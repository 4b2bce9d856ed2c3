// 77080 to 77089: things that look as if they take effect, and do not.
import type { Place } from "../model/place.js";
import { message } from "./finding.js";

export const idleType = message<{ mark: string; member: string }>(
  {
    id: "idle-type",
    code: 77080,
    severity: "warning",
    cause: "`Qualified<>`, `Lazy<>` or `Configured<>` stands on a member that the container does not inject.",
    fix: "Add `@Autowired()` to the member, or write the plain type.",
  },
  ({ mark, member }) => ({
    lines: [
      `${mark}<> has no effect here, as nothing injects '${member}'.`,
      `Add @Autowired() to '${member}', which must not be static, or write the plain type.`,
    ],
  }),
);

export const hiddenDecorator = message<{ text: string }>(
  {
    id: "hidden-decorator",
    code: 77081,
    severity: "error",
    cause:
      "One of Weftly's decorators is returned by a function or taken from an object. The build reads decorators without running any code.",
    fix: "Write the decorator itself, give it another name with `const`, or compose it with `annotation()`.",
  },
  ({ text }) => ({
    lines: [
      `@${text} gives one of Weftly's decorators only at run time, and the build has to see which.`,
      "Write the decorator itself, or compose it: const UseCase = annotation(Service, Transactional()).",
    ],
  }),
);

export const hiddenCallback = message<{ bean: string; declared: string; type: string; need: string; where: Place }>(
  {
    id: "hidden-callback",
    code: 77082,
    severity: "warning",
    cause:
      "A `@Bean` method may return a class with callbacks or injected members that its return type lacks. The container goes by the return type.",
    fix: "Declare the class or the lifecycle interface in the return type, or write a `@Bean` method for each class.",
  },
  ({ bean, declared, type, need, where }) => ({
    lines: [
      `If '${bean}' is a ${type}, its ${need} has no effect, as the bean is only declared as ${declared}.`,
      `Declare ${type} as the return type. To pick a class at start-up, give each a @Bean method with a condition.`,
    ],
    related: [{ at: where, message: `A ${type} is made here.` }],
  }),
);

export const notInherited = message<{ name: string; type: string }>(
  {
    id: "not-inherited",
    code: 77083,
    severity: "warning",
    cause: "A decorator that describes one bean, such as `@Profile` or `@Scope`, stands on a base class.",
    fix: "Put it on each subclass that is a bean.",
  },
  ({ name, type }) => ({
    lines: [
      `@${name} has no effect, as ${type} is not a bean itself and subclasses do not inherit the decorator.`,
      "Put it on each subclass that is a bean.",
    ],
  }),
);

export const unadvisedSuperCall = message<{ caller: string; callee: string; type: string }>(
  {
    id: "unadvised-super-call",
    code: 77084,
    severity: "warning",
    cause:
      "A method calls an advised method on `super`, and the build cannot rewrite that method, as it comes from a package or has a computed name. The call skips the advice.",
    fix: "Call it on `this`, or override it.",
  },
  ({ caller, callee, type }) => ({
    lines: [
      `super.${callee}() in '${caller}' skips the advice of ${type}.${callee}, which this build cannot rewrite.`,
      `Call this.${callee}() instead.`,
    ],
  }),
);
