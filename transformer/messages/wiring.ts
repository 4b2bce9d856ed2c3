// 77030 to 77099: the rest of the proof of an application's wiring.
import type { Place } from "../model/place.js";
import type { NearMiss } from "./beans.js";
import { message, type Entry, type Related } from "./finding.js";
import { nearest } from "./nearest.js";

const entry =
  (severity: Entry["severity"]) =>
  (code: number, id: string, cause: string, fix: string): Entry => ({ code, id, severity, cause, fix });
const error = entry("error");
const warning = entry("warning");

interface Named {
  readonly name: string;
  readonly at: Place;
}

/** `when` names the profiles under which the fault arises, if it needs any. */
interface Cycle {
  readonly path: readonly string[];
  readonly edges: readonly Related[];
  readonly when?: string;
}

const during = (when?: string): string => (when ? ` ${when}` : "");
const arrows = (beans: readonly { name: string }[]): string => beans.map(({ name }) => name).join(" → ");
const definedHere = ({ name, at }: Named): Related => ({ at, message: `'${name}' is defined here.` });

function guess(name: string | undefined, known: readonly string[]): string | undefined {
  const found = name === undefined ? undefined : nearest(name, known);
  return found && `Did you mean '${found}'?`;
}

export const prototypeCycle = message<Cycle>(
  error(
    77030,
    "prototype-cycle",
    "Beans that are not singletons need each other, so each would make the next without end.",
    "Make one of them a singleton, or inject one as `Lazy<T>` or `ObjectProvider<T>`.",
  ),
  ({ path, edges, when }) => ({
    lines: [
      `Cycle that cannot be resolved${during(when)}: ${path.join(" → ")}.`,
      "Only a singleton can be injected before its own fields are.",
      "Make one a singleton, or inject one as Lazy<T> or ObjectProvider<T>.",
    ],
    related: edges,
  }),
);

export const forbiddenCycle = message<Cycle>(
  error(
    77031,
    "forbidden-cycle",
    "Beans need each other, and the root sets `allowCircularReferences: false`.",
    "Break the cycle, or inject one of them as `Lazy<T>` or `ObjectProvider<T>`.",
  ),
  ({ path, edges, when }) => ({
    lines: [
      `Cycle${during(when)}: ${path.join(" → ")}.`,
      "The root sets allowCircularReferences: false.",
      "Break the cycle, or inject one of them as Lazy<T> or ObjectProvider<T>.",
    ],
    related: edges,
  }),
);

export const unknownDependsOn = message<{
  bean: string;
  name: string;
  known: readonly string[];
  inactive?: Place;
  when?: string;
}>(
  error(
    77032,
    "unknown-depends-on",
    "`@DependsOn` names a bean that does not exist, or does not exist whenever this one does.",
    "Correct the name, or declare the bean with `@Provided` if it arrives at run time.",
  ),
  ({ bean, name, known, inactive, when }) => ({
    lines: [
      `'${bean}' depends on '${name}', but there is no such bean${during(when)}.`,
      inactive
        ? "Its conditions leave it out. Give both beans the same conditions."
        : (guess(name, known) ?? "Correct the name, or declare the bean with @Provided."),
    ],
    related: inactive ? [definedHere({ name, at: inactive })] : [],
  }),
);

export const capturedScope = message<{ bean: string; path: readonly (Named & { scope: string })[]; when?: string }>(
  error(
    77033,
    "captured-scope",
    "A singleton is injected with a bean of a custom scope that has no stand-in: it says `proxy: false`, or is a primitive. It would keep the first instance for good.",
    "Remove `proxy: false`, or inject an `ObjectProvider<T>`.",
  ),
  ({ bean, path, when }) => {
    const scoped = path.at(-1)!;
    return {
      lines: [
        `The singleton '${bean}' would keep one instance of '${scoped.name}'${during(when)}, whose scope is '${scoped.scope}'.`,
        `Needed by: ${bean} → ${arrows(path)}`,
        "It has no stand-in, as it says proxy: false or is a primitive. Inject an ObjectProvider<T>.",
      ],
      related: [definedHere(scoped)],
    };
  },
);

export const asyncBehindSync = message<{ what: string; path: readonly Named[]; fix: string; when?: string }>(
  error(
    77034,
    "async-behind-sync",
    "A synchronous lookup would have to make a bean whose factory or init callback returns a promise.",
    "Use `getBeanAsync`, `ObjectProvider.getObjectAsync` or a `@Lookup` method that returns a promise. Or make the bean an eager singleton.",
  ),
  ({ what, path, fix, when }) => ({
    lines: [
      `${what} is synchronous, but '${path.at(-1)!.name}' has to be awaited when it is made${during(when)}.`,
      path.length > 1 && `Needed by: ${arrows(path)}`,
      `${fix}, or make '${path.at(-1)!.name}' an eager singleton.`,
    ],
    related: [definedHere(path.at(-1)!)],
  }),
);

export const failingLookup = message<{
  root: string;
  wanted: string;
  name?: string;
  known: readonly string[];
  misses: readonly NearMiss[];
}>(
  error(
    77035,
    "failing-lookup",
    "`getBean` asks for a name or type that the application has under no condition. Calls in test files and `try` blocks are left alone.",
    "Correct the name or type, define the bean, or declare it with `@Provided`.",
  ),
  ({ root, wanted, name, known, misses }) => ({
    lines: [
      `This lookup cannot succeed: ${root} has no bean ${wanted}.`,
      ...misses.map(({ why }) => why),
      misses[0]?.fix ?? guess(name, known) ?? "Define the bean, or declare it on the root with @Provided.",
    ],
    related: misses.map(({ at, fix }) => ({ at, message: fix })),
  }),
);

export const ambiguousLookup = message<{ root: string; wanted: string; tied: readonly Named[] }>(
  error(
    77036,
    "ambiguous-lookup",
    "`getBean` asks for a type that several beans fit.",
    "Mark one `@Primary`, ask by name, or use `getBeansOfType`.",
  ),
  ({ root, wanted, tied }) => ({
    lines: [
      `This lookup is ambiguous: ${root} has ${tied.length} beans ${wanted}: ${tied.map(({ name }) => name).join(", ")}.`,
      "Mark exactly one @Primary, ask by name, or use getBeansOfType().",
    ],
    related: tied.map(definedHere),
  }),
);

export const invalidProfile = message<{ expression: string }>(
  error(
    77037,
    "invalid-profile",
    "A `@Profile` expression is malformed.",
    "Join names with `&`, `|` and `!`. Mixing `&` and `|` takes parentheses.",
  ),
  ({ expression }) => ({
    lines: [
      `The profile expression ${JSON.stringify(expression)} is malformed.`,
      'Write it like "a & (b | !c)". Mixing & and | takes parentheses.',
    ],
  }),
);

export const lonelyDecorator = message<{ name: string; needs: string }>(
  error(
    77038,
    "lonely-decorator",
    "A decorator only refines another, which is not there: `@Primary` on a method without `@Bean`, or `@Qualifier` on a field without `@Autowired`.",
    "Add the decorator that the message names, or remove this one.",
  ),
  ({ name, needs }) => ({
    lines: [`@${name} has no effect here without ${needs}.`, "Add that, or remove this decorator."],
  }),
);

export const callbackParameters = message<{ name: string; method: string }>(
  error(
    77039,
    "callback-parameters",
    "A `@PostConstruct` or `@PreDestroy` method has parameters, but is called with no arguments.",
    "Inject what it needs through the constructor or an `@Autowired` member.",
  ),
  ({ name, method }) => ({
    lines: [
      `The @${name} method '${method}' is called with no arguments.`,
      "Inject what it needs through the constructor or an @Autowired member.",
    ],
  }),
);

export const unmanagedClass = message<{ name: string; type: string; isMade: boolean }>(
  warning(
    77040,
    "unmanaged-class",
    "A class has the container's decorators, but no application makes a bean of it, so they do nothing.",
    "Add `@Component`, import the class, or declare it as the return type of the `@Bean` method that makes it.",
  ),
  ({ name, type, isMade }) => ({
    lines: isMade
      ? [
          `@${name} has no effect, as ${type} is made by a @Bean method.`,
          "Put it on that method, or make the class a @Component.",
        ]
      : [
          `@${name} has no effect, as no bean is known to be a ${type}.`,
          `Add @Component() to ${type}, or declare it as the return type of the @Bean method that makes it.`,
        ],
  }),
);

export const staticBeanCall = message<{ name: string }>(
  warning(
    77041,
    "static-bean-call",
    "A `@Bean` method calls a static one. That makes a second object, as a static method belongs to no context.",
    "Take the bean as a parameter.",
  ),
  ({ name }) => ({
    lines: [
      `This method calls the static @Bean method '${name}', which makes a new object and not the shared bean.`,
      "Take the bean as a parameter.",
    ],
  }),
);

export const lazyPrimitive = message<{ name: string; type: string }>(
  error(
    77042,
    "lazy-primitive",
    "A lazy injection point has a primitive type, for which there can be no stand-in.",
    "Inject an `ObjectProvider<T>`.",
  ),
  ({ name, type }) => ({
    lines: [`'${name}' cannot be lazy, as nothing can stand in for a ${type}.`, `Inject an ObjectProvider<${type}>.`],
  }),
);

export const undeclaredInterface = message<{ name: string; role: string }>(
  error(
    77043,
    "undeclared-interface",
    "A class is used as a condition, an import selector or a registrar, but does not implement that interface.",
    "Add `implements`, and the interface's method.",
  ),
  ({ name, role }) => ({
    lines: [
      `${name} is used as ${/^[AEIOU]/.test(role) ? "an" : "a"} ${role}, but does not implement it.`,
      `Add 'implements ${role}' to ${name}.`,
    ],
  }),
);

export const notInjected = message<{ name: string }>(
  error(
    77044,
    "not-injected",
    "A condition, an import selector or a registrar has constructor parameters. It runs before any bean exists.",
    "Remove the parameters. Its method is given the environment.",
  ),
  ({ name }) => ({
    lines: [
      `${name} runs before any bean exists, so its constructor cannot be injected.`,
      "Remove the parameters. Its method is given the environment.",
    ],
  }),
);

export const emptySelector = message<{ name: string }>(
  error(
    77045,
    "empty-selector",
    "An `ImportSelector` names no class. The build has to see every class that it may pick.",
    "Name the classes in the selector's own class, or in a constant that it uses.",
  ),
  ({ name }) => ({
    lines: [
      `The build finds no class that ${name} could pick.`,
      "Name the classes in the selector's own class, or in a constant that it uses.",
    ],
  }),
);

export const registeredConfiguration = message<{ name: string }>(
  error(
    77046,
    "registered-configuration",
    "A class with `@Bean` methods, `@Import` or `@ComponentScan` is registered at run time, where those cannot take effect.",
    "Use `@Import`, with an `ImportSelector` or a condition if run time has to decide.",
  ),
  ({ name }) => ({
    lines: [
      `${name} defines other beans, which registering it at run time would leave out.`,
      "Use @Import, with an ImportSelector or a condition if run time has to decide.",
    ],
  }),
);

export const untypedEvent = message<{ type: string }>(
  warning(
    77047,
    "untyped-event",
    "An event is an object literal, or its type at the call (a union, a base interface, a type parameter) says less than a listener's does. Listeners are found by declared type, so some would never get it.",
    "Give it one type, as in `publishEvent<OrderPlaced>({ id })`, or make it an instance of a class.",
  ),
  ({ type }) => ({
    lines: [
      `Listeners are found by declared type, and ${type} does not say which event this is.`,
      "Give it one type, as in publishEvent<OrderPlaced>({ id }), or make it an instance of a class.",
    ],
  }),
);

export const undeclaredCallback = message<{ name: string; role: string; type: string }>(
  warning(
    77048,
    "undeclared-callback",
    "A bean has the method of a lifecycle interface, such as `afterPropertiesSet`, but does not declare the interface. The container never calls it.",
    "Add `implements`.",
  ),
  ({ name, role, type }) => ({
    lines: [
      `The container will not call '${name}', as ${type} does not declare ${role}.`,
      `Add 'implements ${role}' to ${type}.`,
    ],
  }),
);

export const emptyFactory = message<{ name: string }>(
  warning(
    77049,
    "empty-factory",
    "A `@Bean` method returns nothing, so its bean is `undefined`.",
    "Return the bean. Work that only has to run at start-up belongs in a `@PostConstruct` method.",
  ),
  ({ name }) => ({
    lines: [
      `The @Bean method '${name}' returns nothing, so there is no bean to inject.`,
      "Return the bean, or mark the method @PostConstruct() if it only has to run at start-up.",
    ],
  }),
);

export const conflictingScopes = message<{ scopes: readonly (string | undefined)[] }>(
  {
    id: "conflicting-scopes",
    code: 77701,
    severity: "error",
    cause: "A bean has two of `@Scope`, `@RequestScope` and `@SessionScope`, which name different scopes.",
    fix: "Remove one.",
  },
  ({ scopes }) => ({ lines: [`A bean cannot have both the scope '${scopes[0]}' and '${scopes[1]}'.`, "Remove one."] }),
);
