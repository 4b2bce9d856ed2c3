// 77080 to 77091, and 77019 and 77020: things that look as if they take effect, and do not.
import type { Place } from "../model/place.js";
import { error, warning } from "./finding.js";
import { fixHere, type NearMiss } from "./phrases.js";

export const idleType = warning<{ mark: string; member: string }>(77080, "idle-type", {
  cause: "`Qualified<>`, `Lazy<>` or `Configured<>` stands on a member that the container does not inject.",
  fix: "Add `@Autowired()` to the member, or write the plain type.",
  lines: ({ mark, member }) => [
    `${mark}<> has no effect here, as nothing injects '${member}'.`,
    `Add @Autowired() to '${member}', which must not be static, or write the plain type.`,
  ],
});

export const hiddenDecorator = error<{ text: string; isPassed?: boolean }>(77081, "hidden-decorator", {
  cause:
    "One of Weftly's decorators is returned by a function, taken from an object, put in a list or passed to another function. The build reads decorators without running any code.",
  fix: "Write the decorator itself, give it another name with `const`, or compose it with `annotation()`.",
  lines: ({ text, isPassed }) => [
    isPassed
      ? `${text} would be applied from here only at run time, and the build has to see where it stands.`
      : `@${text} gives one of Weftly's decorators only at run time, and the build has to see which.`,
    "Write the decorator itself, or compose it: const UseCase = annotation(Service, Transactional()).",
  ],
});

export const hiddenCallback = warning<{ bean: string; declared: string; type: string; need: string; where: Place }>(
  77082,
  "hidden-callback",
  {
    cause:
      "A `@Bean` method may return a class with callbacks or injected members that its return type lacks. The container goes by the return type.",
    fix: "Declare the class or the lifecycle interface in the return type, or write a `@Bean` method for each class.",
    lines: ({ bean, declared, type, need }) => [
      `If '${bean}' is a ${type}, its ${need} has no effect, as the bean is only declared as ${declared}.`,
      `Declare ${type} as the return type. To pick a class at start-up, give each a @Bean method with a condition.`,
    ],
    related: ({ type, where }) => [{ at: where, message: `A ${type} is made here.` }],
  },
);

export const notInherited = warning<{ name: string; type: string }>(77083, "not-inherited", {
  cause: "A decorator that describes one bean, such as `@Profile` or `@Scope`, stands on a base class.",
  fix: "Put it on each subclass that is a bean.",
  lines: ({ name, type }) => [
    `@${name} has no effect, as ${type} is not a bean itself and subclasses do not inherit the decorator.`,
    "Put it on each subclass that is a bean.",
  ],
});

export const unadvisedSuperCall = warning<{ caller: string; callee: string; type: string }>(
  77084,
  "unadvised-super-call",
  {
    cause:
      "A method calls an advised method on `super`, and the build cannot rewrite that method, as it comes from a package or has a computed name. The call skips the advice.",
    fix: "Call it on `this`, or override it.",
    lines: ({ caller, callee, type }) => [
      `super.${callee}() in '${caller}' skips the advice of ${type}.${callee}, which this build cannot rewrite.`,
      `Call this.${callee}() instead.`,
    ],
  },
);

export const emptyInjection = warning<{ name: string; type: string; misses: readonly NearMiss[] }>(
  77088,
  "empty-injection",
  {
    cause:
      "No bean can ever fit a collection or an optional dependency, although a class or a bean looks as if it were meant to.",
    fix: "Add the missing `@Component` or `implements`, or ask for the type that the message names.",
    lines: ({ name, type, misses }) => [
      `'${name}' is given nothing, as no bean is a ${type}.`,
      ...misses.map(({ why }) => why),
      misses[0]!.fix,
    ],
    related: ({ misses }) => misses.map(fixHere),
  },
);

export const earlyFieldUse = warning<{ name: string; decorator: string; where: string }>(77089, "early-field-use", {
  cause: "A constructor or a field's initialiser reads an injected field. Fields are injected after both have run.",
  fix: "Make it a constructor parameter, or move the code into a `@PostConstruct` method.",
  lines: ({ name, decorator, where }) => [
    `'${name}' is read ${where}, before @${decorator} has set it.`,
    "Make it a constructor parameter, or move this code into a @PostConstruct method.",
  ],
});

export const prototypeDestruction = warning<{ bean: string; callback: string }>(77019, "prototype-destruction", {
  cause:
    "A prototype has a `@PreDestroy` method or a `destroyMethod`. The container keeps no prototypes, so it destroys none.",
  fix: "Let whoever asks for the bean end it, or give it a scope that ends.",
  lines: ({ bean, callback }) => [
    `${callback} never runs, as '${bean}' is a prototype and the container does not destroy those.`,
    "Let whoever asks for the bean call the method, or give the bean a scope that ends.",
  ],
});

export const foreignCallback = warning<{ name: string; mark: string }>(77020, "foreign-callback", {
  cause: "A bean has one of NestJS's lifecycle methods, such as `onModuleInit`. The container does not know it.",
  fix: "Mark it with `@PostConstruct`, `@PreDestroy` or `@EventListener`.",
  lines: ({ name, mark }) => [
    `The container will not call '${name}', which is a hook of NestJS.`,
    `Mark it with ${mark}.`,
  ],
});

export const misspeltScope = warning<{ bean: string; scope: string; meant: string }>(77090, "misspelt-scope", {
  cause: "A bean's scope is not one that the build knows, but is spelled nearly like one.",
  fix: "Correct the name, or spell it out in the `scopes` option or a `registerScope` call.",
  lines: ({ bean, scope, meant }) => [
    `'${bean}' has the scope '${scope}', which nothing registers. Did you mean '${meant}'?`,
    "If it is a scope of your own, name it in the option 'scopes' or in a call of registerScope.",
  ],
});

export const misspeltProfile = warning<{ profile: string; meant: string }>(77091, "misspelt-profile", {
  cause: "A profile is not one that the root declares or a `createContext` call names, but is spelled nearly like one.",
  fix: "Correct the name, or add it to the root's `profiles`.",
  lines: ({ profile, meant }) => [
    `The application has no profile '${profile}'. Did you mean '${meant}'?`,
    "If both exist, list both in @Application({ profiles }).",
  ],
});
