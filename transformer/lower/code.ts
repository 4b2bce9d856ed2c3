// Expressions for emitted code, as plain data. Text from the user's files only ever becomes a string literal.
import type { AnnotationUse, Value } from "../model/declarations.js";
import type { TypeKey } from "../model/types.js";

export type Construct =
  | { readonly $code: "import"; readonly module: string; readonly name: string }
  | { readonly $code: "call"; readonly callee: Code; readonly args: readonly Code[] }
  | { readonly $code: "member"; readonly object: Code; readonly key: Code }
  | { readonly $code: "class"; readonly key: TypeKey }
  /** A `Definition.maker` for a class. */
  | { readonly $code: "maker"; readonly key: TypeKey; readonly arity: number }
  | { readonly $code: "module"; readonly commonJs: boolean }
  | { readonly $code: "symbol"; readonly name: string }
  | { readonly $code: "entries"; readonly entries: readonly (readonly [string, Code])[] }
  | { readonly $code: "regex"; readonly source: string; readonly flags: string }
  /** Something that the build has declared in the same file. */
  | { readonly $code: "name"; readonly name: string }
  /** An array with each item on lines of its own. */
  | { readonly $code: "rows"; readonly rows: readonly Code[] }
  /** Data that nobody steps through, which indentation would only make larger. */
  | { readonly $code: "one-line"; readonly data: Code }
  /** A function that is declared at the end of the file, once however often it is used. */
  | {
      readonly $code: "function";
      readonly name: readonly [base: string, role: string];
      readonly parameters: string;
      readonly body: readonly Fragment[];
    }
  | { readonly $code: "local"; readonly name: "container" | "signature" | "next" };

/** A piece of a function's body: source text, in which any text of the user's is already quoted, or a construct. */
export type Fragment = string | Construct;

/** Literals, arrays and objects stand for themselves. Properties that are `undefined` are left out. */
export type Code = string | number | boolean | null | undefined | Construct | readonly Code[] | CodeObject;

export interface CodeObject {
  readonly [name: string]: Code;
}

/** An export of `weftly/internal`, or of another module. */
export const runtime = (name: string, module = "weftly/internal"): Code => ({ $code: "import", module, name });

/** A call. A string as `callee` names an export of `weftly/internal`. */
export const call = (callee: Code, ...args: Code[]): Code => ({
  $code: "call",
  callee: typeof callee === "string" ? runtime(callee) : callee,
  args,
});

export const member = (object: Code, key: Code): Code => ({ $code: "member", object, key });
/** The class must have a `source`. */
export const classCode = (key: TypeKey): Code => ({ $code: "class", key });
/** The URL or path of the running module. */
export const moduleLocation = (commonJs: boolean): Code => ({ $code: "module", commonJs });
export const nameCode = (name: string): Code => ({ $code: "name", name });
export const rowsCode = (rows: readonly Code[]): Code => ({ $code: "rows", rows });
export const oneLineCode = (data: Code): Code => ({ $code: "one-line", data });
export const functionCode = (base: string, role: string, parameters: string, body: readonly Fragment[]): Construct => ({
  $code: "function",
  name: [base, role],
  parameters,
  body,
});
export const symbolCode = (name: string): Code => ({ $code: "symbol", name });
/** An object whose keys come from the user. */
export const entriesCode = (entries: readonly (readonly [string, Code])[]): Code => ({ $code: "entries", entries });

// What a chain step can refer to.
export const CONTAINER: Code = { $code: "local", name: "container" };
export const SIGNATURE: Code = { $code: "local", name: "signature" };
export const NEXT: Code = { $code: "local", name: "next" };

export function valueCode(value: Value | undefined): Code {
  switch (value?.kind) {
    case "constant":
      return value.value;
    case "array":
      return value.items.map(valueCode);
    case "object":
      return entriesCode(value.entries.map(([name, inner]) => [name, valueCode(inner)]));
    case "regex":
      return { $code: "regex", source: value.source, flags: value.flags };
    case "reference":
      return classCode(value.key);
    default:
      return undefined;
  }
}

/** One of an annotation's arguments. `holder` is a class that inherits from the one where the annotation stands. */
export function argumentCode(use: AnnotationUse, holder?: TypeKey, index = 0): Code {
  if (!use.thunk || index >= use.args.length) return valueCode(use.args[index]);
  return member(call(member(classCode(holder ?? use.thunk.owner), symbolCode(use.thunk.symbol))), index);
}

/** A list, or nothing if it is empty, so that its property is left out. */
export const some = <Item>(list: readonly Item[]): readonly Item[] | undefined => (list.length > 0 ? list : undefined);
