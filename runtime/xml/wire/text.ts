// Text, as a value of the type that takes it.
import type { TypeKey } from "../../core/table.js";
import { convertText } from "../../environment/convert-text.js";
import { mayBeSecret, SECRET } from "../../environment/placeholders.js";
import { splitList } from "../../environment/scalars.js";
import { describeShape, isLeaf, type ScalarName, type Shape } from "../../environment/shape.js";
import type { TypeDescription } from "../descriptions.js";
import type { Text } from "../entries.js";
import { fail } from "../problem.js";
import { fits } from "./fits.js";
import { classNamed, isOpen } from "./names.js";
import type { Surroundings, GivenValue } from "./wired.js";

const SCALARS: readonly (readonly [RegExp, ScalarName])[] = [
  [/^(string|char|character|charsequence)$/, "string"],
  [/^(number|int|integer|long|short|byte|float|double|bigdecimal)$/, "number"],
  [/^boolean$/, "boolean"],
  [/^(bigint|biginteger)$/, "bigint"],
  [/^date$/, "date"],
  [/^duration$/, "duration"],
  [/^ur[il]$/, "url"],
  [/^(regexp|pattern)$/, "regexp"],
];

/** What a `type` attribute means, if it names one of TypeScript's or Java's simple types. */
export function scalarNamed(type: string): ScalarName | undefined {
  const name = type.replace(/^java\.(\w+\.)+/, "").toLowerCase();
  return SCALARS.find(([pattern]) => pattern.test(name))?.[1];
}

function shapeNamed({ classes }: Surroundings, name: string): Shape<never> | undefined {
  const scalar = scalarNamed(name);
  const type = scalar ? undefined : classes.typeNamed(name);
  return type?.kind === "scalar" ? type.shape : scalar;
}

/** How one text becomes a value of a type, if it can. Lists are comma-separated. */
export function shapeOf(type: TypeDescription): Shape<never> | undefined {
  if (type.kind === "any") return "string";
  if (type.kind === "scalar") return type.shape;
  if (type.kind === "list" || type.kind === "set") {
    const item = shapeOf(type.element);
    return item && (type.kind === "list" ? { list: item } : { set: item });
  }
  if (type.kind !== "union" && type.kind !== "tuple") return undefined;
  const shapes = type.members.flatMap((member) => shapeOf(member) ?? []);
  if (type.kind === "tuple") {
    if (shapes.length < type.members.length) return undefined;
    return { rest: type.rest ? shapes.pop() : undefined, tuple: shapes, required: type.required };
  }
  // Anything is a string, so that comes after the other single values. A list of one is the last resort.
  const rank = (shape: Shape<never>): number => (shape === "string" ? 1 : isLeaf(shape) ? 0 : 2);
  return shapes.length > 1 ? { anyOf: shapes.sort((a, b) => rank(a) - rank(b)) } : shapes[0];
}

export function takesText(type: TypeDescription): boolean {
  if (type.kind === "union") return type.members.some(takesText);
  if (type.kind === "list" || type.kind === "set") return takesText(type.element);
  return type.kind === "class" || shapeOf(type) !== undefined;
}

/** Whether a `Converter` makes the type from text, or the items of a list of it. */
export function isConverted({ classes }: Surroundings, type: TypeDescription): boolean {
  const item = type.kind === "list" || type.kind === "set" ? type.element : type;
  return item.kind === "object" && !!classes.members(item)?.converted;
}

function convertedShape(type: TypeDescription): Shape<TypeKey> {
  if (type.kind === "list") return { list: convertedShape(type.element) };
  return type.kind === "set" ? { set: convertedShape(type.element) } : { name: type.text, type: type.key };
}

/** A text's shape with what `classOf` gives in place of each class's key. */
export function withClasses<Type>(shape: Shape<TypeKey>, classOf: (key: TypeKey) => Type): Shape<Type> {
  if (typeof shape === "string") return shape;
  if ("list" in shape) return { list: withClasses(shape.list, classOf) };
  if ("set" in shape) return { set: withClasses(shape.set, classOf) };
  return "name" in shape ? { name: shape.name, type: classOf(shape.type!) } : (shape as Shape<never>);
}

/** By the name of what takes it, or because it looks like a URL with credentials or a connection string. */
function mayHoldSecret(what: string, text: string): boolean {
  return SECRET.test(what.replace(/^A key/, "")) || SECRET.test(text) || /:.*@/s.test(text);
}

/** `what` names the place that takes the value, and `value.type` is its `type` attribute. */
export function wireText(
  surroundings: Surroundings,
  value: Text & { type?: string },
  type: TypeDescription,
  what: string,
): GivenValue {
  const { text, at } = value;
  if (type.kind === "class") {
    const { key, name, instance } = classNamed(surroundings, { text: text.trim(), at });
    if (fits(surroundings, instance, type.instance)) return { kind: "class", key };
    fail("type-mismatch", at, `${what} takes a class of type ${type.instance.text}, which ${name} does not declare.`);
  }
  if ((type.kind === "list" || type.kind === "set") && type.element.kind === "class") {
    return {
      kind: type.kind,
      items: splitList(text).map((item) => wireText(surroundings, { text: item, at }, type.element, what)),
    };
  }
  if (isConverted(surroundings, type)) {
    return { kind: "text", text, shape: convertedShape(type), open: isOpen(surroundings, text), at };
  }
  const undecided = type.kind === "any" || type.kind === "union";
  const stated = undecided && value.type !== undefined ? shapeNamed(surroundings, value.type) : undefined;
  if (type.kind === "any" && value.type !== undefined && !stated && value.type !== "java.lang.Object") {
    fail(
      "type-mismatch",
      at,
      `Text cannot become a ${value.type}.`,
      "Use string, number, boolean, bigint, Date, URL, RegExp or an enum.",
    );
  }
  const shape = stated ?? shapeOf(type);
  if (!shape) {
    const isBean = surroundings.registry.mentions(text.trim()) || surroundings.outside(text.trim());
    const fix = isBean
      ? `For the bean of that name, write ref="${text.trim()}".`
      : "Give it a ref, an inner bean or a collection.";
    fail("type-mismatch", at, `${what} is of type ${type.text}, which cannot be made from text.`, fix);
  }
  const open = isOpen(surroundings, text);
  if (open || JSON.stringify(shape).includes('"resource"')) return { kind: "text", text, shape, open, at };
  let converted: unknown;
  try {
    converted = convertText(text, shape);
  } catch {
    const hint = text.includes("${") && "Placeholders need a <context:property-placeholder>.";
    fail(
      "type-mismatch",
      at,
      `${what} cannot be ${mayHoldSecret(what, text) ? "this text" : JSON.stringify(text.slice(0, 60))}.`,
      `Expected ${describeShape(shape)}.`,
      hint,
    );
  }
  const found = /\$\{([A-Za-z_][\w.-]*)(:[^}]*)?\}/.exec(text);
  if (found) {
    const [whole, key, fallback] = found;
    const hidden = mayBeSecret(what, text.slice(0, found.index), key!, text.slice(found.index + whole.length));
    const placeholder = hidden ? "${…}" : `\${${key}${fallback ? ":…" : ""}}`;
    const fix = "To have it replaced, add a <context:property-placeholder/>. With one, \\${ is the text ${.";
    surroundings.warn?.("idle-placeholder", at, `${what} gets ${placeholder} as plain text.\n  ${fix}`);
  }
  // Dates, URLs and lists can be changed, so each bean gets its own.
  const isLiteral = typeof converted === "string" || typeof converted === "boolean" || Number.isFinite(converted);
  return isLiteral ? { kind: "constant", value: converted as string } : { kind: "text", text, shape, open, at };
}
