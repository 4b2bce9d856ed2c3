// Property names and paths, checked against types. Only what a type declares can be reached.
import type { Classes, MembersDescription, TypeDescription } from "../descriptions.js";
import type { Text } from "../entries.js";
import { fail } from "../problem.js";
import type { Step } from "../steps.js";
import { didYouMean } from "../suggestion.js";

/** One way in to a value. */
export interface Access {
  readonly step: Step;
  readonly type: TypeDescription;
}

const capitalised = (name: string): string => name.charAt(0).toUpperCase() + name.slice(1);

/** The overloads of a setter share one body, so together they take a union. */
function eitherOf(a: TypeDescription, b: TypeDescription): TypeDescription {
  const members = [a, b].flatMap((type) => (type.kind === "union" ? type.members : [type]));
  if (a.key === b.key || members.some(({ kind }) => kind === "any" || kind === "class")) return a;
  return {
    kind: "union",
    key: `(${a.key}|${b.key})`,
    text: `${a.text} | ${b.text}`,
    members,
    nullable: a.nullable ?? b.nullable,
  };
}

/** The properties that can be set, by name. A `setX` method wins over an accessor or field `x`. */
export function writableProperties({ fields, methods }: MembersDescription): Map<string, Access> {
  const found = new Map<string, Access>();
  for (const { name, type, closed } of fields) if (!closed) found.set(name, { step: { member: name }, type });
  for (const { name, parameters, hidden } of methods.toReversed()) {
    const [first, second] = parameters;
    if (hidden || !/^set[^a-z]/.test(name) || !first || (second && !second.optional && !second.rest)) continue;
    const { key, text } = first.type;
    // As in JavaBeans, `setURL` is the property `URL`.
    const property = /^set[A-Z]{2}/.test(name) ? name.slice(3) : name.charAt(3).toLowerCase() + name.slice(4);
    const other = found.get(property);
    const isOverload = other && "call" in other.step && other.step.call === name && !other.step.spread;
    found.set(
      property,
      first.rest
        ? {
            step: { call: name, spread: true },
            type: { kind: "list", key: `${key}[]`, text: `${text}[]`, element: first.type },
          }
        : { step: { call: name }, type: isOverload ? eitherOf(first.type, other.type) : first.type },
    );
  }
  return found;
}

function writer(members: MembersDescription, name: string): Access | undefined {
  const properties = writableProperties(members);
  const setter = [...properties.values()].find(({ step }) => "call" in step && step.call === `set${capitalised(name)}`);
  return setter ?? properties.get(name);
}

export function reader({ fields, methods }: MembersDescription, name: string): Access | undefined {
  const getter = methods.find(
    (method) =>
      [`get${capitalised(name)}`, `is${capitalised(name)}`].includes(method.name) &&
      !method.hidden &&
      !method.async &&
      method.parameters.every(({ optional }) => optional),
  );
  if (getter) return { step: { call: getter.name }, type: getter.returns };
  const field = fields.find((field) => field.name === name && (field.closed ?? "read-only") === "read-only");
  return field && { step: { member: name }, type: field.type };
}

function element(type: TypeDescription, key: string, path: Text): Access {
  if (type.kind === "list" && /^\d{1,6}$/.test(key)) return { step: { key: Number(key) }, type: type.element };
  if (type.kind === "map" || type.kind === "record") {
    const numeric = type.keys.kind === "scalar" && type.keys.shape === "number";
    if (!numeric || /^-?\d+$/.test(key)) return { step: { key: numeric ? Number(key) : key }, type: type.element };
  }
  fail("unknown-property", path.at, `In '${path.text}', [${key}] is not an element of ${type.text}.`);
}

/** The steps of a path such as `home.tags[0]`, and the type at its end. */
export function followPath(
  classes: Classes,
  start: TypeDescription,
  path: Text,
  purpose: "read" | "write",
): { steps: Step[]; type: TypeDescription } {
  const parts = [...path.text.matchAll(/(?:^|\.)([^.[\]]+)|\[(['"]?)(.*?)\2\]/gy)];
  if (parts.map(([whole]) => whole).join("") !== path.text || parts.length === 0) {
    fail("unknown-property", path.at, `'${path.text}' is not a property or a path.`, "Write it like home.tags[0].");
  }
  let type = start;
  const steps = parts.map(([, name, , key], index) => {
    const writes = purpose === "write" && index === parts.length - 1;
    const indexed = name === undefined || type.kind === "record";
    const access = indexed ? element(type, (key ?? name)!, path) : member(classes, type, name, writes, path);
    type = access.type;
    return access.step;
  });
  return { steps, type };
}

function member(classes: Classes, type: TypeDescription, name: string, writes: boolean, path: Text): Access {
  const members = classes.members(type);
  if (!members) fail("unknown-property", path.at, `The type ${type.text} has no known properties, so no '${name}'.`);
  const reachesPrototype = /^(__proto__|prototype|constructor)$/.test(name);
  const access = reachesPrototype ? undefined : (writes ? writer : reader)(members, name);
  if (access) return access;
  const closed = members.fields.find((field) => field.name === name)?.closed;
  const method = `${writes ? "set" : "get"}${capitalised(name)}`;
  if (closed && !reachesPrototype) {
    const fix = `Add a method ${method}${writes ? ", or pass it to the constructor" : ""}.`;
    fail("unknown-property", path.at, `The property '${name}' of ${type.text} is ${closed}.`, fix);
  }
  const names = [...writableProperties(members).keys()];
  const listed = names.length > 0 && `It has: ${names.slice(0, 20).join(", ")}${names.length > 20 ? ", ..." : "."}`;
  fail("unknown-property", path.at, `${type.text} has no property '${name}'.`, didYouMean(name, names) ?? listed);
}
