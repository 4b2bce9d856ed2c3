// Bean files: 77500 to 77599. The reader words each problem, since it reports the same ones at run time.
import type { BeanDefinitionStoreError, BeanFileProblem, Warn } from "../../../runtime/xml/problem.js";
import { during } from "../../messages/phrases.js";
import type { Place } from "../../model/place.js";
import { error, warning, type Finding } from "../../messages/finding.js";

type Explanation = readonly [code: number, cause: string, fix: string];

const PROBLEMS: Readonly<Record<Exclude<BeanFileProblem, "placeholder">, Explanation>> = {
  "missing-file": [
    77501,
    "A bean file, or a file that it names, does not exist or cannot be read.",
    "Give a path from the file that names it, or a `classpath:` path from the source root.",
  ],
  malformed: [
    77502,
    "A file is not well-formed, or its bytes do not fit its encoding.",
    "Correct the file at the place shown. Custom entities are never expanded.",
  ],
  "too-large": [
    77503,
    "A file is over 16 MB or 200 levels deep, imports too many files, or has a bean that depends on too many profiles.",
    "Split the file, and give inner beans names.",
  ],
  invalid: [
    77504,
    "An element, an attribute or a value is unknown, misplaced or missing.",
    "Use one of those that the message lists, or add a handler for the namespace.",
  ],
  expression: [
    77505,
    "A bean file holds a `#{...}` expression.",
    "Use a reference, a placeholder, `<util:property-path>` or a factory method. For the text itself, write `\\#{`.",
  ],
  "cyclic-import": [77506, "Bean files import each other.", "Remove one of the imports."],
  "duplicate-name": [77507, "One `<beans>` element uses a name twice.", "Rename or remove one of the beans."],
  "duplicate-property": [77508, "A bean sets one property or argument twice.", "Remove one."],
  "ref-and-value": [77509, "A property, an argument or an entry is given two values.", "Keep one."],
  "unknown-class": [
    77510,
    "A bean file names a class that does not exist or cannot be made.",
    "Write its folders below the source root (`shop.orders.Order`), or its package (`pg#Pool`).",
  ],
  "unknown-property": [
    77511,
    "A class has no public field, accessor or `setX` method for a property.",
    "Correct the name, or add a way to set it.",
  ],
  "unknown-method": [
    77512,
    "A class lacks the init, destroy, factory, advice or replaced method that a bean file names.",
    "Correct the name, or add the method.",
  ],
  "wrong-arguments": [
    77513,
    "The arguments do not fit the constructor or factory method.",
    "Give each required parameter one `<constructor-arg>`.",
  ],
  "missing-bean": [
    77514,
    "A bean file refers to a name that nothing defines.",
    "Correct the name, or define the bean.",
  ],
  "abstract-bean": [77515, "A bean file refers to an abstract bean.", "Refer to a bean that has it as its parent."],
  "type-mismatch": [
    77516,
    "A value or a bean does not fit the type that takes it.",
    "Correct the value. A class fits an interface only if it declares `implements`.",
  ],
  "handler-failed": [
    77517,
    "A namespace handler cannot be loaded, or threw an error.",
    "Give the handler a file of its own, without decorators, and correct the element that it refused.",
  ],
  "wrong-route": [
    77518,
    "The build needs a class, a name or a location that only the running program knows.",
    "Write a `<beans profile>` for each case, or load the file with `createXmlContext`.",
  ],
};

/** The diagnostics `xml-missing-file` and so on. Placeholders are replaced only at start-up, so they have none. */
const problems = Object.fromEntries(
  Object.entries(PROBLEMS).map(([kind, [code, cause, fix]]) => [
    kind,
    error<{ detail: string }>(code, `xml-${kind}`, { cause, fix, lines: ({ detail }) => [detail] }),
  ]),
);

/** `fallback` is the place of a problem that has none of its own. */
export function findingOf({ kind, detail, at }: BeanDefinitionStoreError, fallback: Place): Finding {
  return problems[kind]!({ detail, at: at ?? fallback });
}

/** A name that is defined, but not under all the conditions where it is used. */
export function absentBean(facts: {
  at: Place;
  name: string;
  when?: string;
  others: readonly { at: Place }[];
}): Finding {
  const { at, name, when, others } = facts;
  const detail = `No bean is named '${name}'${during(when)}.\n  Define it there too, or use it only where it is defined.`;
  const related = others.map((other) => ({ at: other.at, message: "It is defined here, under a condition." }));
  return { ...problems["missing-bean"]!({ at, detail }), related };
}

export const classesNotListed = error<{ unknown?: string }>(77519, "xml-classes-not-listed", {
  cause: "The build cannot see which classes a call offers to bean files.",
  fix: "Write the option `classes` in the call, or in a `const`, as an array of class names.",
  lines: ({ unknown }) => [
    `The build cannot see which ${unknown ? `class ${unknown} is` : "classes this call offers"}.`,
    "Write { classes: [Person, Point] } in the call, or in a const.",
  ],
});

export const idleTransactionAdvisor = warning(77520, "xml-idle-advisor", {
  cause: "An `<aop:advisor>` of a `<tx:advice>` makes no method transactional.",
  fix: "Check its pointcut and the `<tx:method>` names. A pattern reaches only public methods that return a promise.",
  lines: () => [
    "This advisor makes no method transactional.",
    "Its pointcut and a <tx:method> must both match a method of a bean that returns a promise.",
  ],
});

export const faultUnderProfile = warning<{ fault: string; when: readonly string[] }>(77530, "xml-fault-under-profile", {
  lenient: true,
  cause: "A bean file has a fault under a profile, and the root does not list which profiles it runs with.",
  fix: "Correct the fault, or list the profiles in use: `@Application({ profiles: [...] })`.",
  lines: ({ fault, when }) => [
    `Under the profile ${when.join(" and ")}, the start will fail: ${fault}`,
    "If the application never runs with it, list those that it does: @Application({ profiles: [...] }).",
  ],
});

const asWorded = ({ detail }: { detail: string }): string[] => detail.split("\n  ");

const warnings = {
  "unexpected-null": warning(77521, "xml-unexpected-null", {
    cause: "A bean file gives `<null/>` to a property, parameter or item whose type does not include `null`.",
    fix: "Add `| null` to the type, or leave the value out.",
    lines: asWorded,
  }),
  "idle-placeholder": warning(77522, "xml-idle-placeholder", {
    cause: "A value holds `${key}`, but no `<context:property-placeholder>` is active, so it stays plain text.",
    fix: "Add `<context:property-placeholder/>`. With one, write `\\${` for the text itself.",
    lines: asWorded,
  }),
};

export const warningOf = (...[kind, at, detail]: Parameters<Warn>): Finding => warnings[kind]({ at, detail });

export const xmlMessages = { ...problems, ...warnings, classesNotListed, idleTransactionAdvisor, faultUnderProfile };
