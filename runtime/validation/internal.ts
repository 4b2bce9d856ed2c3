// What emitted code imports for @Validated. It is not for users.
import type { Container } from "../core/container.js";
import { after, Step } from "../core/step.js";
import type { Link } from "../core/table.js";
import type { Mismatch } from "../data/check.js";
import { pathText } from "../data/words.js";
import { readOptions } from "../environment/annotation-options.js";
import { isSwitchedOff } from "../features/switches.js";
import { ArgumentCheck, type Parameters } from "./arguments.js";
import { ValidationError, type ValidationProblem } from "./errors.js";
import { validatedOptions } from "./options.js";
import { applySchema, isSchema } from "./standard-schema.js";

declare module "../core/table.js" {
  interface Definition {
    /** With `@Validated` beside `@ConfigurationProperties`: the argument, and the prefix of the settings. */
    validatedSettings?: { readonly schema: unknown; readonly prefix: string };
  }
}

/** What the build knows of a `@Validated` method. */
interface Site extends Parameters {
  /** As in `Users.save`. */
  readonly method: string;
  readonly async: boolean;
}

function checkOf(container: Container, site: Site, written: object | undefined): ArgumentCheck {
  const owner = `@Validated on ${site.method}`;
  const given = isSchema(written) ? { schemas: { [site.names[0]!]: written } } : (written ?? {});
  const {
    schemas = {},
    exact = false,
    maxDepth = 64,
  } = readOptions(given, validatedOptions, owner, container.environment);
  const stray = Object.keys(schemas).find((name) => !site.names.includes(name));
  if (stray !== undefined) {
    throw new TypeError(`Invalid options for ${owner}: it has no parameter '${stray}', only ${site.names.join(", ")}.`);
  }
  return new ArgumentCheck(site, { schemas, exact, maxDepth });
}

/** The chain step of a `@Validated` method. */
export function validated(container: Container, site: Site, written: object | undefined, next: Link): Link {
  if (isSwitchedOff(container, "Validated")) return next;
  const check = checkOf(container, site, written);
  const proceed = (problems: ValidationProblem[] | undefined, target: unknown, args: unknown[]): unknown => {
    if (problems) throw new ValidationError(`arguments of ${site.method}`, problems);
    return next(target, ...args);
  };
  return (target, ...args) => {
    try {
      const problems = check.problems(args);
      if (!(problems instanceof Promise)) return proceed(problems, target, args);
      if (site.async) return problems.then((found) => proceed(found, target, args));
      problems.catch(() => {});
      throw new TypeError(`A schema of ${site.method} is async, but the method is not. Mark the method async.`);
    } catch (error) {
      if (site.async) return Promise.reject(error);
      throw error;
    }
  };
}

/** Checks settings against their schemas, before the bean's init callbacks run. */
export function validatedSettings(container: Container): void {
  container.hooks.push({
    applies: (definition) => definition.validatedSettings && !isSwitchedOff(container, "Validated"),
    beforeInitialization({ entry: { definition }, raw }) {
      const { schema, prefix } = definition.validatedSettings!;
      if (!isSchema(schema)) throw new TypeError("@Validated beside @ConfigurationProperties takes a Standard Schema.");
      const found = applySchema(schema, raw);
      return after(found instanceof Promise ? new Step(found) : found, (mismatches: Mismatch[]) => {
        const problems = mismatches.map(({ path, message }) => ({
          path: [prefix, pathText(path)].filter(Boolean).join("."),
          message,
        }));
        if (problems.length > 0) throw new ValidationError("settings", problems);
      });
    },
  });
}
