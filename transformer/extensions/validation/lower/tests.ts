// Straight-line tests for plain data. Code that names each field reads it several times as fast as a loop over a
// description can. A test only ever says "certainly valid": the description still decides and explains all else.
import { alternativesOf, resolved, type DataType, type ObjectType } from "../../../../runtime/data/data-type.js";
import { functionCode, type Code, type Fragment } from "../../../lower/code.js";
import { access, quote } from "../../../lower/module-scope.js";
import type { TypeKey } from "../../../model/types.js";

type Type = DataType<TypeKey>;

/** An expression, and how many levels of objects and arrays it enters. */
interface Test {
  readonly code: readonly Fragment[];
  readonly depth: number;
}

interface Writer {
  readonly shared: readonly Type[];
  /** How many more types may be written out. It ends types that contain themselves, and those that are very large. */
  budget: number;
}

const IS_ARRAY = "globalThis.Array.isArray(value)";
const IS_OBJECT = `typeof value === "object" && value !== null && !${IS_ARRAY}`;

function leafTest(type: Type, value: string): string | undefined {
  if (type === "number") return `globalThis.Number.isFinite(${value})`;
  if (type === "null" || type === "undefined") return `${value} === ${type}`;
  if (type === "string" || type === "boolean" || type === "bigint") return `typeof ${value} === "${type}"`;
  if (typeof type === "string") return undefined;
  if ("literal" in type) return `${value} === ${typeof type.literal === "string" ? quote(type.literal) : type.literal}`;
  if ("pattern" in type) return `(typeof ${value} === "string" && ${new RegExp(type.pattern, "s")}.test(${value}))`;
  const isDate = "global" in type && type.global === "Date";
  return isDate ? `(${value} instanceof globalThis.Date && !globalThis.Number.isNaN(${value}.getTime()))` : undefined;
}

function joined(tests: readonly (Test | undefined)[], separator: string): Test | undefined {
  if (!tests.every((test) => test !== undefined)) return undefined;
  const code = tests.flatMap((test, index) => (index > 0 ? [separator, ...test.code] : test.code));
  return { code, depth: Math.max(0, ...tests.map(({ depth }) => depth)) };
}

/** The statements of a function that tests each of `items`. */
function eachItem(writer: Writer, isOfSort: string, items: string, type: Type, name: string): Test | undefined {
  const item = testOf(writer, type, "item", `${name}Item`);
  const loop = `if (!(${isOfSort})) return false;\nfor (const item of ${items}) if (!(`;
  return item && { ...item, code: [loop, ...item.code, ")) return false;\nreturn true;"] };
}

function objectBody(
  writer: Writer,
  { fields, indexes = [], nominal }: ObjectType<TypeKey>,
  name: string,
): Test | undefined {
  const [index] = indexes;
  if (nominal || fields.some((field) => field.name in Object.prototype)) return undefined;
  if (index) {
    const isRecord = fields.length === 0 && indexes.length === 1 && index.keys === "string";
    return isRecord ? eachItem(writer, IS_OBJECT, "globalThis.Object.values(value)", index.values, name) : undefined;
  }
  const tests = fields.map((field) => testOf(writer, field.type, `value${access(field.name)}`, field.name));
  const all = joined([{ code: [IS_OBJECT], depth: 0 }, ...tests], " &&\n    ");
  return all && { ...all, code: ["return ", ...all.code, ";"] };
}

/** `value` is the expression to test, and `name` what a function for it is called after. */
function testOf(writer: Writer, declared: Type, value: string, name: string): Test | undefined {
  if (writer.budget-- <= 0) return undefined;
  const type = resolved(declared, writer.shared);
  const leaf = leafTest(type, value);
  if (leaf) return { code: [leaf], depth: 0 };
  if (typeof type === "string") return undefined;
  if ("anyOf" in type) {
    const any = joined(
      alternativesOf(type, writer.shared).map((member) => testOf(writer, member, value, name)),
      " || ",
    );
    return any && { ...any, code: ["(", ...any.code, ")"] };
  }
  const body =
    "array" in type
      ? eachItem(writer, IS_ARRAY, "value", type.array, name)
      : "fields" in type
        ? objectBody(writer, type, name)
        : undefined;
  return body && { code: [functionCode(name, "fits", "value", body.code), `(${value})`], depth: body.depth + 1 };
}

/** The test for a parameter and the depth that it reaches, unless its type needs more than a test can do. */
export function testCode(name: string, type: Type, shared: readonly Type[]): Code {
  const test = testOf({ shared, budget: 400 }, type, "value", name);
  if (!test) return undefined;
  const [callee, call] = test.code;
  const isOneCall = test.code.length === 2 && call === "(value)";
  return [isOneCall ? callee : functionCode(name, "fits", "value", ["return ", ...test.code, ";"]), test.depth];
}
