// 77080 to 77091, and 77019 and 77020: things that look as if they take effect, and do not.
import type { Place } from "../model/place.js";
import type { NearMiss } from "./beans.js";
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

export const hiddenDecorator = message<{ text: string; isPassed?: boolean }>(
  {
    id: "hidden-decorator",
    code: 77081,
    severity: "error",
    cause:
      "One of Weftly's decorators is returned by a function, taken from an object, put in a list or passed to another function. The build reads decorators without running any code.",
    fix: "Write the decorator itself, give it another name with `const`, or compose it with `annotation()`.",
  },
  ({ text, isPassed }) => ({
    lines: [
      isPassed
        ? `${text} would be applied from here only at run time, and the build has to see where it stands.`
        : `@${text} gives one of Weftly's decorators only at run time, and the build has to see which.`,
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

export const emptyInjection = message<{ name: string; type: string; misses: readonly NearMiss[] }>(
  {
    id: "empty-injection",
    code: 77088,
    severity: "warning",
    cause:
      "No bean can ever fit a collection or an optional dependency, although a class or a bean looks as if it were meant to.",
    fix: "Add the missing `@Component` or `implements`, or ask for the type that the message names.",
  },
  ({ name, type, misses }) => ({
    lines: [`'${name}' is given nothing, as no bean is a ${type}.`, ...misses.map(({ why }) => why), misses[0]!.fix],
    related: misses.map(({ at, fix }) => ({ at, message: fix })),
  }),
);

export const earlyFieldUse = message<{ name: string; decorator: string; where: string }>(
  {
    id: "early-field-use",
    code: 77089,
    severity: "warning",
    cause: "A constructor or a field's initialiser reads an injected field. Fields are injected after both have run.",
    fix: "Make it a constructor parameter, or move the code into a `@PostConstruct` method.",
  },
  ({ name, decorator, where }) => ({
    lines: [
      `'${name}' is read ${where}, before @${decorator} has set it.`,
      "Make it a constructor parameter, or move this code into a @PostConstruct method.",
    ],
  }),
);

export const prototypeDestruction = message<{ bean: string; callback: string }>(
  {
    id: "prototype-destruction",
    code: 77019,
    severity: "warning",
    cause:
      "A prototype has a `@PreDestroy` method or a `destroyMethod`. The container keeps no prototypes, so it destroys none.",
    fix: "Let whoever asks for the bean end it, or give it a scope that ends.",
  },
  ({ bean, callback }) => ({
    lines: [
      `${callback} never runs, as '${bean}' is a prototype and the container does not destroy those.`,
      "Let whoever asks for the bean call the method, or give the bean a scope that ends.",
    ],
  }),
);

export const foreignCallback = message<{ name: string; mark: string }>(
  {
    id: "foreign-callback",
    code: 77020,
    severity: "warning",
    cause: "A bean has one of NestJS's lifecycle methods, such as `onModuleInit`. The container does not know it.",
    fix: "Mark it with `@PostConstruct`, `@PreDestroy` or `@EventListener`.",
  },
  ({ name, mark }) => ({
    lines: [`The container will not call '${name}', which is a hook of NestJS.`, `Mark it with ${mark}.`],
  }),
);

export const misspeltScope = message<{ bean: string; scope: string; meant: string }>(
  {
    id: "misspelt-scope",
    code: 77090,
    severity: "warning",
    cause: "A bean's scope is not one that the build knows, but is spelled nearly like one.",
    fix: "Correct the name, or spell it out in the `scopes` option or a `registerScope` call.",
  },
  ({ bean, scope, meant }) => ({
    lines: [
      `'${bean}' has the scope '${scope}', which nothing registers. Did you mean '${meant}'?`,
      "If it is a scope of your own, name it in the option 'scopes' or in a call of registerScope.",
    ],
  }),
);

export const misspeltProfile = message<{ profile: string; meant: string }>(
  {
    id: "misspelt-profile",
    code: 77091,
    severity: "warning",
    cause:
      "A profile is not one that the root declares or a `createContext` call names, but is spelled nearly like one.",
    fix: "Correct the name, or add it to the root's `profiles`.",
  },
  ({ profile, meant }) => ({
    lines: [
      `The application has no profile '${profile}'. Did you mean '${meant}'?`,
      "If both exist, list both in @Application({ profiles }).",
    ],
  }),
);
