// 77001 to 77029: defining beans and wiring them.
import { placeText, type Place } from "../model/place.js";
import { error, type Related } from "./finding.js";
import { definedHere, didYouMean, during, fixHere, type Named, type NearMiss } from "./phrases.js";

/** An injection that failed. `when` names the conditions under which it does, if there are any. */
interface Need {
  readonly type: string;
  readonly slot: string;
  readonly chain: readonly string[];
  readonly when?: string;
}

const neededBy = ({ chain }: Need): string => `Needed by: ${chain.join(" → ")}`;

export const missingBean = error<Need & { nearMisses: readonly NearMiss[] }>(77001, "missing-bean", {
  cause:
    "No bean declares the type that a parameter or field asks for. Types are nominal, so the right shape is not enough.",
  fix: "Add `@Component` to a class that extends or implements the type, return one from a `@Bean` method, declare it with `@Provided` if it arrives at run time, or make the dependency optional.",
  lines: (facts) => [
    `No bean of type ${facts.type} for ${facts.slot}${during(facts.when)}.`,
    neededBy(facts),
    ...facts.nearMisses.map(({ why }) => why),
    facts.nearMisses[0]?.fix ??
      `Add @Component() to a class that declares ${facts.type}, or return one from a @Bean method.`,
  ],
  related: (facts) => facts.nearMisses.map(fixHere),
});

export const ambiguousBean = error<Need & { candidates: readonly Named[] }>(77002, "ambiguous-bean", {
  cause: "Several beans fit, and no qualifier, `@Primary`, `@Fallback` or name chooses among them.",
  fix: 'Mark one `@Primary`, ask for one with `Qualified<T, "name">` or `@Qualifier`, or name the parameter after the bean.',
  lines: (facts) => [
    `${facts.candidates.length} beans of type ${facts.type} fit ${facts.slot}${during(facts.when)}, so it is ambiguous: ${facts.candidates.map(({ name }) => name).join(", ")}.`,
    neededBy(facts),
    `Mark exactly one @Primary, or ask for one by name: Qualified<${facts.type}, ${JSON.stringify(facts.candidates[0]!.name)}> or @Qualifier.`,
  ],
  related: (facts) => facts.candidates.map(definedHere),
});

export const constructorCycle = error<{ path: readonly string[]; edges: readonly Related[]; when?: string }>(
  77003,
  "constructor-cycle",
  {
    cause: "Beans need each other before any of them can exist: through constructors, `@Bean` methods or `@DependsOn`.",
    fix: "Turn one of the parameters into an `@Autowired` field, a `Lazy<T>` or an `ObjectProvider<T>`.",
    lines: ({ path, when }) => [
      `Constructor cycle${during(when)}: ${path.join(" → ")}.`,
      "None of these beans can be made before the others.",
      "Turn one of the parameters into an @Autowired field, a Lazy<T> or an ObjectProvider<T>.",
    ],
    related: ({ edges }) => edges,
  },
);

export const duplicateName = error<{ name: string; other: Place; when?: string }>(77004, "duplicate-name", {
  cause: "Two beans of one application have the same name or alias, often because two classes share a name.",
  fix: 'Name one of them, as in `@Component("other")`.',
  lines: ({ name, other, when }) => [
    `Two beans are named '${name}'${during(when)}.`,
    `The other is at ${placeText(other)}.`,
    'Give one of them another name, as in @Component("other").',
  ],
  related: ({ name, other }) => [{ at: other, message: `The other '${name}' is defined here.` }],
});

export const unknownQualifier = error<Need & { qualifier: string; names: readonly string[] }>(
  77005,
  "unknown-qualifier",
  {
    cause: "No bean of the type has the name or qualifier that an injection point asks for.",
    fix: "Correct the name, or give a bean that name or `@Qualifier`.",
    lines: (facts) => [
      `No bean of type ${facts.type} has the name or qualifier '${facts.qualifier}', for ${facts.slot}.`,
      neededBy(facts),
      facts.names.length > 0 && `Beans of that type: ${facts.names.slice(0, 10).join(", ")}.`,
      didYouMean(facts.qualifier, facts.names) ?? "Correct the name, or give a bean that name or @Qualifier.",
    ],
  },
);

export const needsName = error<Need & { name: string; names: readonly string[] }>(77006, "needs-name", {
  cause: "A bare primitive, function or object type picks out no bean, and no fitting bean has the parameter's name.",
  fix: 'Name the parameter after a bean, use `Qualified<T, "name">`, declare an alias such as `type Port = number`, or read a setting with `Configured<T, "${key}">`.',
  lines: (facts) => [
    `No bean for ${facts.slot}: the type ${facts.type} needs a name or qualifier, and no bean that fits is named '${facts.name}'.`,
    neededBy(facts),
    facts.names.length > 0 && `Beans that would fit: ${facts.names.slice(0, 10).join(", ")}.`,
    /^arg\d+$/.test(facts.name) &&
      "A destructured parameter is one bean. To be given several, take each as a parameter of its own.",
    `Ask for one with Qualified<${facts.type}, "name">, or for a setting with Configured<${facts.type}, "\${key}">.`,
  ],
});

export const misplacedDecorator = error<{ name: string; via?: string; target: string; allowed: readonly string[] }>(
  77007,
  "misplaced-decorator",
  {
    cause: "A decorator stands where it can have no effect.",
    fix: "Move it to one of the places that the message lists, or remove it.",
    lines: ({ name, via, target, allowed }) => [
      `@${name}${via ? `, which is part of @${via},` : ""} has no effect on a ${target}.`,
      `It can stand on: ${allowed.join(", ")}. Move it, or remove it.`,
    ],
  },
);

export const notConstant = error<{ name: string; text: string }>(77008, "not-constant", {
  cause: "The build has to know a decorator's argument, and cannot work it out.",
  fix: "Use a literal, a `const`, a `static readonly` field, an enum member, or a template or sum of those.",
  lines: ({ name, text }) => [
    `@${name} needs a constant, but the value of '${text}' is only known at run time.`,
    "Use a literal, a const, a static readonly field or an enum member.",
  ],
});

export const unreachableClass = error<{ name: string; inLibrary?: string }>(77009, "unreachable-class", {
  cause:
    "The emitted table has to import a class that is declared inside a function, is an expression, or is not exported by its namespace, its package or its file's `export =`.",
  fix: "Declare the class at the top level of its module, where it need not be exported, or export it from an exported namespace.",
  lines: ({ name, inLibrary }) => [
    `The emitted table cannot reach the class ${name}.`,
    inLibrary
      ? `Export it from ${inLibrary}.`
      : "Declare it at the top level of its module, where it need not be exported, or export it from an exported namespace.",
    ...(inLibrary ? [] : [`A file that has 'export =' must list it there: export = { ${name} }.`]),
  ],
});

export const abstractBean = error<{ name: string }>(77010, "abstract-bean", {
  cause: "An abstract class is marked as a component, or imported as one.",
  fix: "Mark or import a concrete subclass. It inherits the injected members and callbacks.",
  lines: ({ name }) => [
    `${name} is abstract, so it cannot be a bean.`,
    "Mark a concrete subclass instead. It inherits injected members and callbacks.",
  ],
});

export const emptyScan = error<{ where: string }>(77011, "empty-scan", {
  cause: "`@ComponentScan` names a folder, package or library that holds no source file of this build.",
  fix: 'Write a folder as `"./orders"`, a package as `"shop.orders"`, or the name of an installed library that was built with Weftly.',
  lines: ({ where }) => [
    `There is nothing to scan in '${where}'.`,
    'Write a folder as "./orders", a package as "shop.orders", or the name of a library that was built with Weftly.',
  ],
});

export const invalidScanFilter = error<{ problem: string }>(77012, "invalid-scan-filter", {
  cause: "A filter of `@ComponentScan` is malformed.",
  fix: "Correct its pattern or regular expression.",
  lines: ({ problem }) => ["This scan has a filter that is not valid.", problem],
});

export const unknownCallback = error<{ which: string; name: string; type: string; names: readonly string[] }>(
  77013,
  "unknown-callback",
  {
    cause: "`initMethod` or `destroyMethod` names a method that the bean does not have.",
    fix: "Correct the name.",
    lines: ({ which, name, type, names }) => [
      `${which} is '${name}', but ${type} has no such method.`,
      didYouMean(name, names) ?? "Correct the name.",
    ],
  },
);

export const listenerParameters = error<{ name: string }>(77014, "listener-parameters", {
  cause: "An event listener does not say which events it takes, or needs more than the event.",
  fix: "Give it one parameter, of the event's type, or name the events in `classes`.",
  lines: ({ name }) => [
    `The listener '${name}' must take one parameter, the event.`,
    "Or give it none, and name the events: { classes: [OrderPlaced] }.",
  ],
});

export const restParameter = error<{ name: string }>(77015, "rest-parameter", {
  cause: "A rest parameter cannot be injected.",
  fix: "Take an array, which gets every bean of its element type.",
  lines: ({ name }) => [
    `The rest parameter '${name}' cannot be injected.`,
    "Remove the '...': an array gets every bean of its element type.",
  ],
});

export const annotationNotConstant = error(77016, "annotation-not-constant", {
  cause: "`annotation()` is called where the build cannot give the annotation a name.",
  fix: "Assign it to a `const` at the top level of a module.",
  lines: () => ["annotation() must initialise a module's const.", "Write: export const Audited = annotation();"],
});

export const unknownLookupType = error<{ name: string; parameter?: string; mark?: string }>(
  77017,
  "unknown-lookup-type",
  {
    cause:
      "A lookup by type has no type argument, or one that is only a type parameter, or one with a mark such as `Qualified<>`.",
    fix: "Write the type at the call, or pass a class or a name.",
    lines: ({ name, parameter, mark }) =>
      mark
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
  },
);

export const loadCycle = error<{ root: string; path: readonly string[]; reason: string; start: Place }>(
  77018,
  "load-cycle",
  {
    cause:
      "A root imports its components. One of them, as it loads, needs the file that starts the root or a base class in the root's file.",
    fix: "Move what the component needs into a file of its own, and start the application from a file that nothing imports.",
    lines: ({ root, path, reason }) => [
      `This component would crash while ${root} loads, as ${reason}.`,
      `Import path: ${path.join(" → ")}`,
      "Move what it needs into a file of its own, and call createContext from a file that nothing imports.",
    ],
    related: ({ start }) => [{ at: start, message: "This runs before the component has loaded." }],
  },
);
