// 77030 to 77099: the rest of the proof of an application's wiring.
import type { Place } from "../model/place.js";
import { error, warning, type Related } from "./finding.js";
import { definedHere, didYouMean, during, fixHere, type Named, type NearMiss } from "./phrases.js";

/** `when` names the profiles under which the fault arises, if it needs any. */
interface Cycle {
  readonly path: readonly string[];
  readonly edges: readonly Related[];
  readonly when?: string;
}

const arrows = (beans: readonly { name: string }[]): string => beans.map(({ name }) => name).join(" → ");

export const prototypeCycle = error<Cycle>(77030, "prototype-cycle", {
  cause: "Beans that are not singletons need each other, so each would make the next without end.",
  fix: "Make one of them a singleton, or inject one as `Lazy<T>` or `ObjectProvider<T>`.",
  lines: ({ path, when }) => [
    `Cycle that cannot be resolved${during(when)}: ${path.join(" → ")}.`,
    "Only a singleton can be injected before its own fields are.",
    "Make one a singleton, or inject one as Lazy<T> or ObjectProvider<T>.",
  ],
  related: ({ edges }) => edges,
});

export const forbiddenCycle = error<Cycle>(77031, "forbidden-cycle", {
  cause: "Beans need each other, and the root sets `allowCircularReferences: false`.",
  fix: "Break the cycle, or inject one of them as `Lazy<T>` or `ObjectProvider<T>`.",
  lines: ({ path, when }) => [
    `Cycle${during(when)}: ${path.join(" → ")}.`,
    "The root sets allowCircularReferences: false.",
    "Break the cycle, or inject one of them as Lazy<T> or ObjectProvider<T>.",
  ],
  related: ({ edges }) => edges,
});

export const unknownDependsOn = error<{
  bean: string;
  name: string;
  known: readonly string[];
  inactive?: Place;
  when?: string;
}>(77032, "unknown-depends-on", {
  cause: "`@DependsOn` names a bean that does not exist, or does not exist whenever this one does.",
  fix: "Correct the name, or declare the bean with `@Provided` if it arrives at run time.",
  lines: ({ bean, name, known, inactive, when }) => [
    `'${bean}' depends on '${name}', but there is no such bean${during(when)}.`,
    inactive
      ? "Its conditions leave it out. Give both beans the same conditions."
      : (didYouMean(name, known) ?? "Correct the name, or declare the bean with @Provided."),
  ],
  related: ({ name, inactive }) => (inactive ? [definedHere({ name, at: inactive })] : []),
});

export const capturedScope = error<{ bean: string; path: readonly Named[]; scope: string; when?: string }>(
  77033,
  "captured-scope",
  {
    cause:
      "A singleton is injected with a bean of a custom scope that has no stand-in: it says `proxy: false`, or is a primitive. It would keep the first instance for good.",
    fix: "Remove `proxy: false`, or inject an `ObjectProvider<T>`.",
    lines: ({ bean, path, scope, when }) => [
      `The singleton '${bean}' would keep one instance of '${path.at(-1)!.name}'${during(when)}, whose scope is '${scope}'.`,
      `Needed by: ${bean} → ${arrows(path)}`,
      "It has no stand-in, as it says proxy: false or is a primitive. Inject an ObjectProvider<T>.",
    ],
    related: ({ path }) => [definedHere(path.at(-1)!)],
  },
);

export const asyncBehindSync = error<{ what: string; path: readonly Named[]; fix: string; when?: string }>(
  77034,
  "async-behind-sync",
  {
    cause: "A synchronous lookup would have to make a bean whose factory or init callback returns a promise.",
    fix: "Use `getBeanAsync`, `ObjectProvider.getObjectAsync` or a `@Lookup` method that returns a promise. Or make the bean an eager singleton.",
    lines: ({ what, path, fix, when }) => [
      `${what} is synchronous, but '${path.at(-1)!.name}' has to be awaited when it is made${during(when)}.`,
      path.length > 1 && `Needed by: ${arrows(path)}`,
      `${fix}, or make '${path.at(-1)!.name}' an eager singleton.`,
    ],
    related: ({ path }) => [definedHere(path.at(-1)!)],
  },
);

export const failingLookup = error<{
  root: string;
  wanted: string;
  name?: string;
  known: readonly string[];
  misses: readonly NearMiss[];
}>(77035, "failing-lookup", {
  cause:
    "`getBean` asks for a name or type that the application has under no condition. Calls in test files and `try` blocks are left alone.",
  fix: "Correct the name or type, define the bean, or declare it with `@Provided`.",
  lines: ({ root, wanted, name, known, misses }) => [
    `This lookup cannot succeed: ${root} has no bean ${wanted}.`,
    ...misses.map(({ why }) => why),
    misses[0]?.fix ?? didYouMean(name, known) ?? "Define the bean, or declare it on the root with @Provided.",
  ],
  related: ({ misses }) => misses.map(fixHere),
});

export const ambiguousLookup = error<{ root: string; wanted: string; tied: readonly Named[] }>(
  77036,
  "ambiguous-lookup",
  {
    cause: "`getBean` asks for a type that several beans fit.",
    fix: "Mark one `@Primary`, ask by name, or use `getBeansOfType`.",
    lines: ({ root, wanted, tied }) => [
      `This lookup is ambiguous: ${root} has ${tied.length} beans ${wanted}: ${tied.map(({ name }) => name).join(", ")}.`,
      "Mark exactly one @Primary, ask by name, or use getBeansOfType().",
    ],
    related: ({ tied }) => tied.map(definedHere),
  },
);

export const invalidProfile = error<{ expression: string }>(77037, "invalid-profile", {
  cause: "A `@Profile` expression is malformed.",
  fix: "Join names with `&`, `|` and `!`. Mixing `&` and `|` takes parentheses.",
  lines: ({ expression }) => [
    `The profile expression ${JSON.stringify(expression)} is malformed.`,
    'Write it like "a & (b | !c)". Mixing & and | takes parentheses.',
  ],
});

export const lonelyDecorator = error<{ name: string; needs: string }>(77038, "lonely-decorator", {
  cause:
    "A decorator only refines another, which is not there: `@Primary` on a method without `@Bean`, or `@Qualifier` on a field without `@Autowired`.",
  fix: "Add the decorator that the message names, or remove this one.",
  lines: ({ name, needs }) => [`@${name} has no effect here without ${needs}.`, "Add that, or remove this decorator."],
});

export const callbackParameters = error<{ name: string; method: string }>(77039, "callback-parameters", {
  cause: "A `@PostConstruct` or `@PreDestroy` method has parameters, but is called with no arguments.",
  fix: "Inject what it needs through the constructor or an `@Autowired` member.",
  lines: ({ name, method }) => [
    `The @${name} method '${method}' is called with no arguments.`,
    "Inject what it needs through the constructor or an @Autowired member.",
  ],
});

export const unmanagedClass = warning<{ name: string; type: string; isMade: boolean }>(77040, "unmanaged-class", {
  cause: "A class has the container's decorators, but no application makes a bean of it, so they do nothing.",
  fix: "Add `@Component`, import the class, or declare it as the return type of the `@Bean` method that makes it.",
  lines: ({ name, type, isMade }) =>
    isMade
      ? [
          `@${name} has no effect, as ${type} is made by a @Bean method.`,
          "Put it on that method, or make the class a @Component.",
        ]
      : [
          `@${name} has no effect, as no bean is known to be a ${type}.`,
          `Add @Component() to ${type}, or declare it as the return type of the @Bean method that makes it.`,
        ],
});

export const staticBeanCall = warning<{ name: string }>(77041, "static-bean-call", {
  cause: "A `@Bean` method calls a static one. That makes a second object, as a static method belongs to no context.",
  fix: "Take the bean as a parameter.",
  lines: ({ name }) => [
    `This method calls the static @Bean method '${name}', which makes a new object and not the shared bean.`,
    "Take the bean as a parameter.",
  ],
});

export const lazyPrimitive = error<{ name: string; type: string }>(77042, "lazy-primitive", {
  cause: "A lazy injection point has a primitive type, for which there can be no stand-in.",
  fix: "Inject an `ObjectProvider<T>`.",
  lines: ({ name, type }) => [
    `'${name}' cannot be lazy, as nothing can stand in for a ${type}.`,
    `Inject an ObjectProvider<${type}>.`,
  ],
});

export const undeclaredInterface = error<{ name: string; role: string }>(77043, "undeclared-interface", {
  cause: "A class is used as a condition, an import selector or a registrar, but does not implement that interface.",
  fix: "Add `implements`, and the interface's method.",
  lines: ({ name, role }) => [
    `${name} is used as ${/^[AEIOU]/.test(role) ? "an" : "a"} ${role}, but does not implement it.`,
    `Add 'implements ${role}' to ${name}.`,
  ],
});

export const notInjected = error<{ name: string }>(77044, "not-injected", {
  cause: "A condition, an import selector or a registrar has constructor parameters. It runs before any bean exists.",
  fix: "Remove the parameters. Its method is given the environment.",
  lines: ({ name }) => [
    `${name} runs before any bean exists, so its constructor cannot be injected.`,
    "Remove the parameters. Its method is given the environment.",
  ],
});

export const emptySelector = error<{ name: string }>(77045, "empty-selector", {
  cause: "An `ImportSelector` names no class. The build has to see every class that it may pick.",
  fix: "Name the classes in the selector's own class, or in a constant that it uses.",
  lines: ({ name }) => [
    `The build finds no class that ${name} could pick.`,
    "Name the classes in the selector's own class, or in a constant that it uses.",
  ],
});

export const registeredConfiguration = error<{ name: string }>(77046, "registered-configuration", {
  cause:
    "A class with `@Bean` methods, `@Import` or `@ComponentScan` is registered at run time, where those cannot take effect.",
  fix: "Use `@Import`, with an `ImportSelector` or a condition if run time has to decide.",
  lines: ({ name }) => [
    `${name} defines other beans, which registering it at run time would leave out.`,
    "Use @Import, with an ImportSelector or a condition if run time has to decide.",
  ],
});

export const untypedEvent = warning<{ type: string }>(77047, "untyped-event", {
  cause:
    "An event is an object literal, or its type at the call (a union, a base interface, a type parameter) says less than a listener's does. Listeners are found by declared type, so some would never get it.",
  fix: "Give it one type, as in `publishEvent<OrderPlaced>({ id })`, or make it an instance of a class.",
  lines: ({ type }) => [
    `Listeners are found by declared type, and ${type} does not say which event this is.`,
    "Give it one type, as in publishEvent<OrderPlaced>({ id }), or make it an instance of a class.",
  ],
});

export const undeclaredCallback = warning<{ name: string; role: string; type: string }>(77048, "undeclared-callback", {
  cause:
    "A bean has the method of a lifecycle interface, such as `afterPropertiesSet`, but does not declare the interface. The container never calls it.",
  fix: "Add `implements`.",
  lines: ({ name, role, type }) => [
    `The container will not call '${name}', as ${type} does not declare ${role}.`,
    `Add 'implements ${role}' to ${type}.`,
  ],
});

export const emptyFactory = warning<{ name: string }>(77049, "empty-factory", {
  cause: "A `@Bean` method returns nothing, so its bean is `undefined`.",
  fix: "Return the bean. Work that only has to run at start-up belongs in a `@PostConstruct` method.",
  lines: ({ name }) => [
    `The @Bean method '${name}' returns nothing, so there is no bean to inject.`,
    "Return the bean, or mark the method @PostConstruct() if it only has to run at start-up.",
  ],
});

export const conflictingScopes = error<{ scopes: readonly (string | undefined)[] }>(77701, "conflicting-scopes", {
  cause: "A bean has two of `@Scope`, `@RequestScope` and `@SessionScope`, which name different scopes.",
  fix: "Remove one.",
  lines: ({ scopes }) => [`A bean cannot have both the scope '${scopes[0]}' and '${scopes[1]}'.`, "Remove one."],
});
