import { Checker, type Mismatch } from "../data/check.js";
import { alternativesOf, type Described } from "../data/data-type.js";
import { pathText } from "../data/words.js";
import type { ValidationProblem } from "./errors.js";
import { applySchema, type StandardSchema } from "./standard-schema.js";

type Test = (value: unknown) => boolean;

/** A method's parameters. A rest parameter is the last, and its type is the array's. */
export interface Parameters {
  readonly described: Described;
  readonly names: readonly string[];
  readonly rest?: boolean;
  /** For parameters of plain data: a test that passes only valid values, and how deep those can be. */
  readonly tests: readonly (readonly [test: Test, depth: number] | undefined)[];
}

export interface Rules {
  readonly schemas: Readonly<Record<string, StandardSchema>>;
  readonly exact: boolean;
  readonly maxDepth: number;
}

type Problems = ValidationProblem[] | undefined;

const isAtOrBelow = (path: Mismatch["path"], above: ReadonlySet<string>): boolean =>
  above.has("[]") || path.some((_, index) => above.has(JSON.stringify(path.slice(0, index + 1))));

/** A destructured parameter has no name but the build's own, which would mean nothing to a caller. */
const pathFrom = (name: string, path: Mismatch["path"]): Mismatch["path"] =>
  path.length > 0 && /^arg\d+$/.test(name) ? path : [name, ...path];

/** Checks the arguments of one method's calls: first against their types, then against the schemas. */
export class ArgumentCheck {
  readonly #checker: Checker;
  readonly #tests: readonly (Test | undefined)[];
  readonly #names: readonly string[];
  readonly #optional: readonly boolean[];
  readonly #restIndex: number;
  /** By the index of their parameter. Absent if there is none. */
  readonly #schemas: readonly (StandardSchema | undefined)[] | undefined;

  constructor({ described: { types, shared }, names, rest, tests }: Parameters, { schemas, exact, maxDepth }: Rules) {
    // The last type is for the depth of all that a schema may enter, declared or not.
    this.#checker = new Checker({ types: [...types, "unknown"], shared }, { exact, maxDepth });
    this.#tests = tests.map((found) => (found && !exact && found[1] <= maxDepth ? found[0] : undefined));
    this.#names = names;
    this.#optional = types.map((type) => alternativesOf(type, shared).includes("undefined"));
    this.#restIndex = rest ? names.length - 1 : -1;
    const found = names.map((name) => (Object.hasOwn(schemas, name) ? schemas[name] : undefined));
    this.#schemas = found.some(Boolean) ? found : undefined;
  }

  /** The problems, or `undefined` if there is none. It is a promise only if a schema is async. */
  problems(args: readonly unknown[]): Problems | Promise<Problems> {
    let found: (Mismatch[] | Promise<Mismatch[]> | undefined)[] | undefined;
    for (let index = 0; index < this.#names.length; index++) {
      const value = index === this.#restIndex ? args.slice(index) : args[index];
      const ofType = this.#tests[index]?.(value) ? undefined : this.#checker.check(index, value);
      const schema = this.#schemas?.[index];
      // An optional argument that is left out has no rules to follow.
      const all =
        schema && (value !== undefined || !this.#optional[index]) ? this.#withSchema(schema, value, ofType) : ofType;
      if (all) (found ??= [])[index] = all;
    }
    if (!found) return undefined;
    const isAsync = found.some((each) => each instanceof Promise);
    return isAsync ? Promise.all(found).then((all) => this.#listed(all)) : this.#listed(found as Mismatch[][]);
  }

  #withSchema(schema: StandardSchema, value: unknown, ofType: Mismatch[] = []): Mismatch[] | Promise<Mismatch[]> {
    if (ofType.some(({ isTooDeep }) => isTooDeep)) return ofType;
    const tooDeep = this.#checker.check(this.#names.length, value);
    if (tooDeep) return [...ofType, ...tooDeep];
    const reported = new Set(ofType.map(({ path }) => JSON.stringify(path)));
    const merge = (more: Mismatch[]): Mismatch[] => [
      ...ofType,
      ...more.filter(({ path }) => !isAtOrBelow(path, reported)),
    ];
    // A rule of the user's may rely on the declared type.
    const failed = (error: unknown): Mismatch[] => {
      if (ofType.length > 0) return ofType;
      throw error;
    };
    try {
      const more = applySchema(schema, value);
      return more instanceof Promise ? more.then(merge, failed) : merge(more);
    } catch (error) {
      return failed(error);
    }
  }

  #listed(found: readonly (Mismatch[] | undefined)[]): Problems {
    const problems = found.flatMap((mismatches = [], index) =>
      mismatches.map(({ path, message }) => ({ path: pathText(pathFrom(this.#names[index]!, path)), message })),
    );
    return problems.length > 0 ? problems : undefined;
  }
}
