// Schemas of any library that follows https://standardschema.dev, such as zod, Valibot and ArkType.
import type { Mismatch } from "../data/check.js";

interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: unknown })[] | undefined;
}

interface Result {
  readonly issues?: readonly Issue[] | undefined;
}

/** A schema of zod, Valibot, ArkType or another library that follows Standard Schema. */
export interface StandardSchema {
  readonly "~standard": {
    readonly version: 1;
    readonly validate: (value: unknown) => Result | Promise<Result>;
  };
}

export function isSchema(value: unknown): value is StandardSchema {
  return typeof (value as Partial<StandardSchema> | undefined)?.["~standard"]?.validate === "function";
}

/** Valibot and ArkType end their messages with the value. */
const RECEIVED = /(?: but received |: Received | \(was ).*$/s;

/** A library's message without the value, which may be a password, and which would end up in logs. */
function withoutValue(message: string, value: unknown): string {
  const cut = message.replace(RECEIVED, "");
  if (typeof value !== "string" && typeof value !== "number" && typeof value !== "bigint") return cut;
  const text = String(value);
  // A very short value, if it is not quoted, is more likely a part of the rule or of a word.
  const forms = [JSON.stringify(text), `'${text}'`, ...(text.length > 3 ? [text] : [])];
  return forms.reduce((rest, form) => rest.replaceAll(form, "…"), cut);
}

function mismatchOf({ message, path = [] }: Issue, root: unknown): Mismatch {
  let value = root;
  const keys = path.map((step) => {
    const key = typeof step === "object" ? step.key : step;
    if (value instanceof Map) {
      // A map's keys are values, so the path holds the entry's position.
      const position = [...value.keys()].indexOf(key);
      value = value.get(key);
      return position;
    }
    value = (value as Record<PropertyKey, unknown> | undefined)?.[key as PropertyKey];
    return typeof key === "number" ? key : String(key);
  });
  return { path: keys, message: withoutValue(message, value) };
}

/** The schema's complaints about a value. What it would turn the value into is not used. */
export function applySchema(schema: StandardSchema, value: unknown): Mismatch[] | Promise<Mismatch[]> {
  const read = ({ issues = [] }: Result): Mismatch[] => issues.map((issue) => mismatchOf(issue, value));
  const result = schema["~standard"].validate(value);
  return result instanceof Promise ? result.then(read) : read(result);
}
