import path from "node:path";
import { HIDDEN_EXPORT } from "../model/symbols.js";
import type { TypeIndex } from "../model/type-index.js";
import type { TypeKey } from "../model/types.js";
import { oncePer } from "../once.js";
import type { Lowering } from "./lowerings.js";

const IDENTIFIER = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;

export const isIdentifier = (name: string): boolean => IDENTIFIER.test(name);

/** A string literal that is safe in any JavaScript file, or inside a script element. */
export const quote = (text: string): string =>
  JSON.stringify(text).replace(
    /[\u2028\u2029]|<(?=[/!])/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );

export const access = (name: string): string => (isIdentifier(name) ? `.${name}` : `[${quote(name)}]`);

function spelled(base: string, role: string): string {
  const words = base.replace(/[^\p{ID_Continue}$]+(.?)/gu, (_, next: string, at: number) =>
    at ? next.toUpperCase() : next,
  );
  return `${isIdentifier(words) ? "" : "_"}${words}$${role}`.replace(/^__+/, "_");
}

/** What the emitted files of one build need from each other. */
export interface Demands {
  /** Classes that a table imports although their module does not export them. */
  readonly exports: Set<TypeKey>;
  /** Symbols that some table uses. */
  readonly symbols: Set<string>;
}

/** The imports, symbols and names that the build adds to one file. Every added name holds a `$`. */
export class ModuleScope {
  /** Specifier to namespace. */
  readonly imports = new Map<string, string>();
  /** A symbol's name to the constant that holds it. */
  readonly symbols = new Map<string, string>();
  readonly lower: Lowering;
  readonly types: TypeIndex;
  readonly #file: string;
  readonly #taken: Set<string>;
  /** The names that are used inside added functions. */
  readonly #locals = new Set<string>();
  /** The parameters and body of each added function, and its name. */
  readonly #functions = new Map<string, string>();
  readonly #counts = new Map<string, number>();
  readonly #demands: Demands;
  readonly #keepsJsx: boolean;

  constructor(lower: Lowering, file: string, text: string, demands: Demands, keepsJsx: boolean) {
    this.lower = lower;
    this.types = lower.model.types;
    this.#file = file;
    this.#taken = new Set(
      text.includes("$") ? text.match(/[\p{ID_Continue}$]+/gu)?.filter((word) => word.includes("$")) : [],
    );
    this.#demands = demands;
    this.#keepsJsx = keepsJsx;
  }

  /** A name that nothing else in the file has: `place$body` for `("place", "body")`. */
  name(base: string, role = ""): string {
    const wanted = spelled(base, role);
    let name = wanted;
    let count = this.#counts.get(wanted) ?? 1;
    while (this.#taken.has(name) || this.#locals.has(name)) name = `${wanted}_${++count}`;
    this.#counts.set(wanted, count);
    this.#taken.add(name);
    return name;
  }

  /** Gives names for use inside one added function. Other functions may have the same, so equal ones read alike. */
  localNames(): (base: string, role?: string) => string {
    const own = new Set<string>();
    return (base, role = "") => {
      const wanted = spelled(base, role);
      let name = wanted;
      for (let count = 2; this.#taken.has(name) || own.has(name); count++) name = `${wanted}_${count}`;
      own.add(name);
      this.#locals.add(name);
      return name;
    };
  }

  /** The name of a function at the end of the file. `text` is its parameters and body, and is declared only once. */
  function(text: string, base: string, role: string): string {
    if (!this.#functions.has(text)) this.#functions.set(text, this.name(base, role));
    return this.#functions.get(text)!;
  }

  /** The declarations of those functions. */
  get functions(): string[] {
    return [...this.#functions].map(([text, name]) => `function ${name}${text}`);
  }

  /** A start for numbered names, such as `arg$` for `arg$0`, that no name of the file has. */
  prefix(base: string): string {
    let prefix = `${base}$`;
    const isTaken = (name: string): boolean => name.startsWith(prefix) && /^\d+$/.test(name.slice(prefix.length));
    while ([...this.#taken].some(isTaken)) prefix += "$";
    return prefix;
  }

  /** The namespace under which a module is imported. */
  module(specifier: string): string {
    let alias = this.imports.get(specifier);
    if (!alias) {
      const base = specifier.startsWith(".")
        ? path.posix.basename(specifier).replace(/\.\w+$/, "")
        : specifier.replace(/\/internal$/, "");
      this.imports.set(specifier, (alias = this.name(base)));
    }
    return alias;
  }

  runtime(name: string): string {
    return `${this.module("weftly/internal")}.${name}`;
  }

  /** The constant that holds `Symbol.for(symbol)`. */
  symbol(symbol: string, base = symbol.slice(symbol.search(/[^.#]*$/)), role = ""): string {
    let name = this.symbols.get(symbol);
    if (!name) this.symbols.set(symbol, (name = this.name(base, role)));
    this.#demands.symbols.add(symbol);
    return name;
  }

  /** An expression for a class. The checks have reported any that has no source. */
  class(key: TypeKey): string {
    const source = this.types.get(key)?.source;
    switch (source?.kind) {
      case "global":
        return `globalThis${access(source.name)}`;
      case "listed":
      case "package": {
        const specifier = source.specifier.startsWith(".") ? this.#relative(source.specifier) : source.specifier;
        if (source.kind === "listed") return `${this.module(specifier)}${access(source.list)}()[${quote(key)}]`;
        return this.module(specifier) + source.path.map(access).join("");
      }
      case "project": {
        if (source.file === this.#file && source.local) return source.local;
        if (source.exported.startsWith(HIDDEN_EXPORT)) this.#demands.exports.add(key);
        const output = source.file.replace(/\.([cm]?)ts$/, ".$1js").replace(/\.tsx$/, this.#keepsJsx ? ".jsx" : ".js");
        return this.module(this.#relative(output)) + source.exported.split(".").filter(Boolean).map(access).join("");
      }
      default:
        return "undefined";
    }
  }

  readonly #relative = oncePer((file: string): string => {
    // Both paths may climb out of the project's folder, so they are compared under a deep enough stand-in.
    const base = "/p".repeat(32);
    const relative = path.posix.relative(path.posix.dirname(`${base}/${this.#file}`), `${base}/${file}`);
    return relative.startsWith("../") ? relative : `./${relative}`;
  });
}
