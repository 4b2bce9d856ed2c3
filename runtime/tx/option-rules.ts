// Which options are valid. The build checks annotations by these rules, and the runtime checks what code passes.
import { LONGEST_DELAY } from "../environment/annotation-options.js";

/** Says what a value should have been, or nothing if it is fine. */
export type Rule = (value: unknown) => string | undefined;
export type Rules = Readonly<Record<string, Rule>>;

/** Weakest first. */
export const ISOLATIONS = ["READ_UNCOMMITTED", "READ_COMMITTED", "REPEATABLE_READ", "SERIALIZABLE"] as const;

const rule =
  (wanted: string, fits: (value: unknown) => boolean): Rule =>
  (value) =>
    fits(value) ? undefined : wanted;
const oneOf = (...names: string[]): Rule =>
  rule(`one of ${names.join(", ")}`, (value) => names.includes(value as string));
const number = (wanted: string, fits: (value: number) => boolean): Rule =>
  rule(wanted, (value) => typeof value === "number" && fits(value));
const functions = (wanted: string): Rule =>
  rule(wanted, (value) => [value].flat().every((item) => typeof item === "function"));

const flag = rule("true or false", (value) => typeof value === "boolean");
const name = rule("a name that is not empty", (value) => typeof value === "string" && value !== "");
const classes = functions("a class or an array of classes");
const errorRules = functions("a class, a function, or an array of them");
const pause = number("a number of milliseconds, 0 or more", (value) => value >= 0 && value <= LONGEST_DELAY);
const isSeconds = (value: number): boolean => value > 0 && value * 1000 <= LONGEST_DELAY;

export const transactionRules: Rules = {
  propagation: oneOf("REQUIRED", "REQUIRES_NEW", "NESTED", "SUPPORTS", "NOT_SUPPORTED", "MANDATORY", "NEVER"),
  isolation: oneOf("DEFAULT", ...ISOLATIONS),
  readOnly: flag,
  timeout: number("a number of seconds above 0 and under 24 days, or -1", (value) => value === -1 || isSeconds(value)),
  rollbackFor: classes,
  noRollbackFor: classes,
};

export const transactionalRules: Rules = { ...transactionRules, transactionManager: name, value: name };

export const managerRules: Rules = {
  acquireTimeout: number("a number of seconds above 0 and under 24 days", isSeconds),
  defaultTimeout: transactionRules.timeout!,
  validateExistingTransaction: flag,
  replicas: rule("an array", Array.isArray),
  onBegin: rule("a function", (value) => typeof value === "function"),
};

export const tenantRules: Rules = {
  maxOpen: number("a whole number, 1 or more", (value) => value >= 1 && Math.floor(value) === value),
  acquireTimeout: managerRules.acquireTimeout!,
};

export const listenerRules: Rules = {
  phase: oneOf("BEFORE_COMMIT", "AFTER_COMMIT", "AFTER_ROLLBACK", "AFTER_COMPLETION"),
  fallbackExecution: flag,
  classes,
};

const backoffRules: Rules = {
  delay: pause,
  multiplier: number("a number, 1 or more", (value) => value >= 1),
  maxDelay: pause,
  random: flag,
};

export const retryRules: Rules = {
  maxAttempts: number("a whole number, 1 or more", (value) => value >= 1 && Math.floor(value) === value),
  backoff: (value) => {
    if (typeof value !== "object" || value === null) return pause(value);
    const [problem] = optionProblems(value, backoffRules);
    return problem && `valid: ${problem}`;
  },
  retryFor: errorRules,
  noRetryFor: errorRules,
};

/** Stands for a value that the build cannot work out. It is checked when the context starts. */
export const UNKNOWN: unique symbol = Symbol("unknown");

/** One sentence for each option that is unknown or has a wrong value. */
export function optionProblems(options: object, rules: Rules): string[] {
  const problems = Object.entries(options).flatMap(([key, value]) => {
    if (!Object.hasOwn(rules, key)) return [`'${key}' is not an option; there are ${Object.keys(rules).join(", ")}.`];
    const wanted = value === undefined || value === UNKNOWN ? undefined : rules[key]!(value);
    return wanted ? [`'${key}' must be ${wanted.replace(/\.$/, "")}.`] : [];
  });
  const listed = (key: string): unknown[] => [(options as Record<string, unknown>)[key]].flat();
  for (const [yes, no] of [
    ["rollbackFor", "noRollbackFor"],
    ["retryFor", "noRetryFor"],
  ] as const) {
    if (listed(yes).some((item) => typeof item === "function" && listed(no).includes(item))) {
      problems.push(`'${yes}' and '${no}' name the same class.`);
    }
  }
  const { value, transactionManager } = options as Record<string, unknown>;
  if (typeof value === "string" && typeof transactionManager === "string" && value !== transactionManager) {
    problems.push("'value' and 'transactionManager' name different managers.");
  }
  return problems;
}

export function assertOptions(options: object, rules: Rules, owner: string): void {
  const problems = optionProblems(options, rules);
  if (problems.length > 0) throw new TypeError(`Invalid options for ${owner}: ${problems.join(" ")}`);
}

/** The options that a driver with these abilities would have to ignore, as a user writes them. */
export function unsupportedOptions(
  options: { readonly propagation?: unknown; readonly isolation?: unknown; readonly readOnly?: unknown },
  abilities: {
    readonly isolationLevels?: readonly string[];
    readonly readOnly?: boolean;
    readonly savepoint?: unknown;
  },
): string[] {
  const { propagation, isolation, readOnly } = options;
  const levels = ["DEFAULT", ...(abilities.isolationLevels ?? [])];
  return [
    typeof isolation === "string" &&
      !levels.includes(isolation) &&
      `isolation: "${isolation}" (it has ${levels.join(", ")})`,
    readOnly === true && !abilities.readOnly && "readOnly: true",
    propagation === "NESTED" && !abilities.savepoint && 'propagation: "NESTED" (it has no savepoints)',
  ].filter((option) => option !== false);
}
