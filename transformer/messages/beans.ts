// 77001 to 77029: defining beans and wiring them.
import type { Place } from "../model/place.js";
import { message, type Related } from "./finding.js";
import { nearest } from "./nearest.js";

const error = (code: number, id: string, cause: string, fix: string) =>
  ({ code, id, severity: "error", cause, fix }) as const;

/** Why a class that looks right was not injected, and what to do at its place. */
export interface NearMiss {
  readonly why: string;
  readonly fix: string;
  readonly at: Place;
}

/** An injection that failed. `when` names the conditions under which it does, if there are any. */
interface Need {
  readonly type: string;
  readonly slot: string;
  readonly chain: readonly string[];
  readonly when?: string;
}

const neededBy = ({ chain }: Need): string => `Needed by: ${chain.join(" → ")}`;
const during = ({ when }: Need): string => (when ? ` ${when}` : "");

export const missingBean = message<Need & { nearMisses: readonly NearMiss[] }>(
  error(
    77001,
    "missing-bean",
    "No bean declares the type that a parameter or field asks for. Types are nominal, so the right shape is not enough.",
    "Add `@Component` to a class that extends or implements the type, return one from a `@Bean` method, declare it with `@Provided` if it arrives at run time, or make the dependency optional.",
  ),
  (facts) => ({
    lines: [
      `No bean of type ${facts.type} for ${facts.slot}${during(facts)}.`,
      neededBy(facts),
      ...facts.nearMisses.map(({ why }) => why),
      facts.nearMisses[0]?.fix ??
        `Add @Component() to a class that declares ${facts.type}, or return one from a @Bean method.`,
    ],
    related: facts.nearMisses.map(({ at, fix }) => ({ at, message: fix })),
  }),
);

export const ambiguousBean = message<Need & { candidates: readonly { name: string; at: Place }[] }>(
  error(
    77002,
    "ambiguous-bean",
    "Several beans fit, and no qualifier, `@Primary`, `@Fallback` or name chooses among them.",
    'Mark one `@Primary`, ask for one with `Qualified<T, "name">` or `@Qualifier`, or name the parameter after the bean.',
  ),
  (facts) => ({
    lines: [
      `${facts.candidates.length} beans of type ${facts.type} fit ${facts.slot}${during(facts)}, so it is ambiguous: ${facts.candidates.map(({ name }) => name).join(", ")}.`,
      neededBy(facts),
      `Mark exactly one @Primary, or ask for one by name: Qualified<${facts.type}, ${JSON.stringify(facts.candidates[0]!.name)}> or @Qualifier.`,
    ],
    related: facts.candidates.map(({ name, at }) => ({ at, message: `'${name}' is defined here.` })),
  }),
);

export const constructorCycle = message<{ path: readonly string[]; edges: readonly Related[]; when?: string }>(
  error(
    77003,
    "constructor-cycle",
    "Beans need each other before any of them can exist: through constructors, `@Bean` methods or `@DependsOn`.",
    "Turn one of the parameters into an `@Autowired` field, a `Lazy<T>` or an `ObjectProvider<T>`.",
  ),
  ({ path, edges, when }) => ({
    lines: [
      `Constructor cycle${when ? ` ${when}` : ""}: ${path.join(" → ")}.`,
      "None of these beans can be made before the others.",
      "Turn one of the parameters into an @Autowired field, a Lazy<T> or an ObjectProvider<T>.",
    ],
    related: edges,
  }),
);

export const duplicateName = message<{ name: string; other: Place; otherText: string; when?: string }>(
  error(
    77004,
    "duplicate-name",
    "Two beans of one application have the same name or alias, often because two classes share a name.",
    'Name one of them, as in `@Component("other")`.',
  ),
  ({ name, other, otherText, when }) => ({
    lines: [
      `Two beans are named '${name}'${when ? ` ${when}` : ""}.`,
      `The other is at ${otherText}.`,
      'Give one of them another name, as in @Component("other").',
    ],
    related: [{ at: other, message: `The other '${name}' is defined here.` }],
  }),
);

export const unknownQualifier = message<Need & { qualifier: string; names: readonly string[] }>(
  error(
    77005,
    "unknown-qualifier",
    "No bean of the type has the name or qualifier that an injection point asks for.",
    "Correct the name, or give a bean that name or `@Qualifier`.",
  ),
  (facts) => {
    const guess = nearest(facts.qualifier, facts.names);
    return {
      lines: [
        `No bean of type ${facts.type} has the name or qualifier '${facts.qualifier}', for ${facts.slot}.`,
        neededBy(facts),
        facts.names.length > 0 && `Beans of that type: ${facts.names.slice(0, 10).join(", ")}.`,
        guess ? `Did you mean '${guess}'?` : "Correct the name, or give a bean that name or @Qualifier.",
      ],
    };
  },
);

export const needsName = message<Need & { name: string; names: readonly string[] }>(
  error(
    77006,
    "needs-name",
    "A bare primitive, function or object type picks out no bean, and no fitting bean has the parameter's name.",
    'Name the parameter after a bean, use `Qualified<T, "name">`, declare an alias such as `type Port = number`, or read a setting with `Configured<T, "${key}">`.',
  ),
  (facts) => ({
    lines: [
      `No bean for ${facts.slot}: the type ${facts.type} needs a name or qualifier, and no bean that fits is named '${facts.name}'.`,
      neededBy(facts),
      facts.names.length > 0 && `Beans that would fit: ${facts.names.slice(0, 10).join(", ")}.`,
      /^arg\d+$/.test(facts.name) &&
        "A destructured parameter is one bean. To be given several, take each as a parameter of its own.",
      `Ask for one with Qualified<${facts.type}, "name">, or for a setting with Configured<${facts.type}, "\${key}">.`,
    ],
  }),
);

export const misplacedDecorator = message<{ name: string; via?: string; target: string; allowed: readonly string[] }>(
  error(
    77007,
    "misplaced-decorator",
    "A decorator stands where it can have no effect.",
    "Move it to one of the places that the message lists, or remove it.",
  ),
  ({ name, via, target, allowed }) => ({
    lines: [
      `@${name}${via ? `, which is part of @${via},` : ""} has no effect on a ${target}.`,
      `It can stand on: ${allowed.join(", ")}. Move it, or remove it.`,
    ],
  }),
);

export const notConstant = message<{ name: string; text: string }>(
  error(
    77008,
    "not-constant",
    "The build has to know a decorator's argument, and cannot work it out.",
    "Use a literal, a `const`, a `static readonly` field, an enum member, or a template or sum of those.",
  ),
  ({ name, text }) => ({
    lines: [
      `@${name} needs a constant, but the value of '${text}' is only known at run time.`,
      "Use a literal, a const, a static readonly field or an enum member.",
    ],
  }),
);

export const unreachableClass = message<{ name: string; inLibrary?: string }>(
  error(
    77009,
    "unreachable-class",
    "The emitted table has to import a class that is declared inside a function, is an expression, or is not exported by its namespace, its package or its file's `export =`.",
    "Declare the class at the top level of its module, where it need not be exported, or export it from an exported namespace.",
  ),
  ({ name, inLibrary }) => ({
    lines: [
      `The emitted table cannot reach the class ${name}.`,
      inLibrary
        ? `Export it from ${inLibrary}.`
        : "Declare it at the top level of its module, where it need not be exported, or export it from an exported namespace.",
      ...(inLibrary ? [] : [`A file that has 'export =' must list it there: export = { ${name} }.`]),
    ],
  }),
);

export const abstractBean = message<{ name: string }>(
  error(
    77010,
    "abstract-bean",
    "An abstract class is marked as a component, or imported as one.",
    "Mark or import a concrete subclass. It inherits the injected members and callbacks.",
  ),
  ({ name }) => ({
    lines: [
      `${name} is abstract, so it cannot be a bean.`,
      "Mark a concrete subclass instead. It inherits injected members and callbacks.",
    ],
  }),
);

export const emptyScan = message<{ where: string }>(
  error(
    77011,
    "empty-scan",
    "`@ComponentScan` names a folder, package or library that holds no source file of this build.",
    'Write a folder as `"./orders"`, a package as `"shop.orders"`, or the name of an installed library that was built with Weftly.',
  ),
  ({ where }) => ({
    lines: [
      `There is nothing to scan in '${where}'.`,
      'Write a folder as "./orders", a package as "shop.orders", or the name of a library that was built with Weftly.',
    ],
  }),
);

export const invalidScanFilter = message<{ problem: string }>(
  error(
    77012,
    "invalid-scan-filter",
    "A filter of `@ComponentScan` is malformed.",
    "Correct its pattern or regular expression.",
  ),
  ({ problem }) => ({ lines: ["This scan has a filter that is not valid.", problem] }),
);

export const unknownCallback = message<{ which: string; name: string; type: string; names: readonly string[] }>(
  error(
    77013,
    "unknown-callback",
    "`initMethod` or `destroyMethod` names a method that the bean does not have.",
    "Correct the name.",
  ),
  ({ which, name, type, names }) => {
    const guess = nearest(name, names);
    return {
      lines: [
        `${which} is '${name}', but ${type} has no such method.`,
        guess ? `Did you mean '${guess}'?` : "Correct the name.",
      ],
    };
  },
);

export const listenerParameters = message<{ name: string }>(
  error(
    77014,
    "listener-parameters",
    "An event listener does not say which events it takes, or needs more than the event.",
    "Give it one parameter, of the event's type, or name the events in `classes`.",
  ),
  ({ name }) => ({
    lines: [
      `The listener '${name}' must take one parameter, the event.`,
      "Or give it none, and name the events: { classes: [OrderPlaced] }.",
    ],
  }),
);

export const restParameter = message<{ name: string }>(
  error(
    77015,
    "rest-parameter",
    "A rest parameter cannot be injected.",
    "Take an array, which gets every bean of its element type.",
  ),
  ({ name }) => ({
    lines: [
      `The rest parameter '${name}' cannot be injected.`,
      "Remove the '...': an array gets every bean of its element type.",
    ],
  }),
);

export const annotationNotConstant = message(
  error(
    77016,
    "annotation-not-constant",
    "`annotation()` is called where the build cannot give the annotation a name.",
    "Assign it to a `const` at the top level of a module.",
  ),
  () => ({ lines: ["annotation() must initialise a module's const.", "Write: export const Audited = annotation();"] }),
);

export const unknownLookupType = message<{ name: string; parameter?: string; mark?: string }>(
  error(
    77017,
    "unknown-lookup-type",
    "A lookup by type has no type argument, or one that is only a type parameter, or one with a mark such as `Qualified<>`.",
    "Write the type at the call, or pass a class or a name.",
  ),
  ({ name, parameter, mark }) => ({
    lines: mark
      ? [
          `${mark}<> is for parameters and fields, and would have no effect in ${name}().`,
          "Write the plain type, or pass the bean's name.",
        ]
      : [
          parameter
            ? `${name}<${parameter}>() cannot work, as ${parameter} is not known at this call.`
            : `${name}() does not say which type it wants.`,
          `Write the type here, as in ${name}<Mailer>(), or pass a class or a name.`,
        ],
  }),
);

export const loadCycle = message<{ root: string; path: readonly string[]; reason: string; start: Place }>(
  error(
    77018,
    "load-cycle",
    "A root imports its components. One of them, as it loads, needs the file that starts the root or a base class in the root's file.",
    "Move what the component needs into a file of its own, and start the application from a file that nothing imports.",
  ),
  ({ root, path, reason, start }) => ({
    lines: [
      `This component would crash while ${root} loads, as ${reason}.`,
      `Import path: ${path.join(" → ")}`,
      "Move what it needs into a file of its own, and call createContext from a file that nothing imports.",
    ],
    related: [{ at: start, message: "This runs before the component has loaded." }],
  }),
);
