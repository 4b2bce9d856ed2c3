// A value in a file, as a value of the type that takes it.
import { parseProperties } from "../../config/formats/properties.js";
import { ANY, type TypeDescription } from "../descriptions.js";
import type { MapEntry, Text, ValueEntry } from "../entries.js";
import { BeanDefinitionStoreError, fail, placeText } from "../problem.js";
import { didYouMean } from "../suggestion.js";
import { fits } from "./fits.js";
import { withParents } from "./inherit.js";
import { typeOfBean, typeOfTarget } from "./making.js";
import { beanNamed, isOpen, settled } from "./names.js";
import { propertyPath, staticField } from "./read-values.js";
import { isConverted, takesText, wireText } from "./text.js";
import type { Owner, Wiring, GivenValue } from "./wired.js";

type Of<Kind> = ValueEntry & { readonly kind: Kind };

/** `what` names the place that takes the value, as "The property 'age'". */
export function wireValue(
  around: Wiring,
  owner: Owner,
  value: ValueEntry,
  type: TypeDescription,
  what: string,
): GivenValue {
  switch (value.kind) {
    case "null":
      if (type.kind !== "any" && !type.nullable) {
        const detail = `${what} is of type ${type.text}, but is given null.\n  Declare it as ${type.text} | null, or leave it unset.`;
        around.warn?.("unexpected-null", value.at, detail);
      }
      return { kind: "constant", value: null };
    case "text":
      if (takesText(type) || isConverted(around, type) || !takesEntries(around, type))
        return wireText(around, value, type, what);
      return wireEntries(
        around,
        owner,
        { kind: "props", entries: entriesInText(value, what), at: value.at },
        type,
        what,
      );
    case "idref":
      if (isOpen(around, value.text)) return { ...value, kind: "open-bean", type: ANY, nameOnly: true };
      if (!around.registry.find(value.text).registration) beanNamed(around, value);
      return wireText(around, value, type, what);
    case "ref":
      return wireReference(around, owner, value, type, what);
    case "parent-ref":
      return { kind: "parent-bean", name: settled(around, value), at: value.at };
    case "bean": {
      const { name, type: made, product } = around.wireInnerBean(around, owner, value.bean);
      return fitted(around, { kind: "bean", name, at: value.at }, product ?? made, type, value, what);
    }
    case "list":
    case "set":
      return wireItems(around, owner, value, type, what);
    case "map":
    case "props":
      return wireEntries(around, owner, value, type, what);
    case "static-field":
    case "property-path": {
      const read = (value.kind === "static-field" ? staticField : propertyPath)(around, value);
      return fitted(around, read.wired, read.type, type, value, what);
    }
  }
}

/** A quick answer, without converting, to whether a parameter is meant for a value. */
export function couldTake(around: Wiring, type: TypeDescription, value: ValueEntry): boolean {
  const members = type.kind === "union" ? type.members : [type];
  if (type.kind === "any") return true;
  if (value.kind === "text" || value.kind === "idref")
    return takesText(type) || isConverted(around, type) || type.kind === "record";
  if ("items" in value) return members.some(({ kind }) => kind === "list" || kind === "set" || kind === "tuple");
  if ("entries" in value) return takesEntries(around, type);
  if (value.kind === "bean") return takes(around, type, typeOfBean(around, withParents(around, value.bean)));
  if (value.kind !== "ref" || isOpen(around, value.text)) return true;
  const target = beanNamed(around, value);
  const held = target.registration?.bean.value;
  return held ? couldTake(around, type, held) : takes(around, type, typeOfTarget(around, target));
}

function takes(around: Wiring, type: TypeDescription, have: TypeDescription): boolean {
  return (
    fits(around, have, type) || ((type.kind === "list" || type.kind === "set") && fits(around, have, type.element))
  );
}

/** An object that is given as it is or, to a collection of such, as its only item. */
function fitted(
  around: Wiring,
  wired: GivenValue,
  have: TypeDescription,
  type: TypeDescription,
  { at }: ValueEntry,
  what: string,
): GivenValue {
  if (fits(around, have, type)) return wired;
  if ((type.kind === "list" || type.kind === "set") && takes(around, type, have))
    return { kind: type.kind, items: [wired] };
  const given = wired.kind === "bean" && !wired.name.startsWith("(") ? `the bean '${wired.name}'` : "this value";
  const [wanted, offered] = [type, have].map((each) => around.classes.members(each));
  const names = new Set([...(offered?.fields ?? []), ...(offered?.methods ?? [])].map(({ name }) => name));
  const byShape = offered && wanted?.methods.length && wanted.methods.every(({ name }) => names.has(name));
  const fix =
    !!byShape &&
    `${have.text} has its methods, but must also declare \`implements ${type.text}\`${type.text.includes("<") ? ", with those type arguments" : ""}.`;
  fail("type-mismatch", at, `${what} is of type ${type.text}, but ${given} is of type ${have.text}.`, fix);
}

function wireReference(
  around: Wiring,
  owner: Owner,
  value: Of<"ref" | "parent-ref" | "idref">,
  type: TypeDescription,
  what: string,
): GivenValue {
  const { text, at } = value;
  // The start can check a bean's type, but it cannot convert a value or a collection.
  const takesBean = type.kind === "any" || type.kind === "object";
  if (takesBean && isOpen(around, text) && !around.expand) return { kind: "open-bean", text, type, at };
  const target = beanNamed(around, { text: settled(around, value), at });
  const have = typeOfTarget(around, target);
  const wired: GivenValue = { kind: "bean", name: target.name, at };
  const held = target.registration?.bean.value;
  if (!held || owner.following.includes(held)) return fitted(around, wired, have, type, value, what);

  // A util: collection is shared, unless this type needs it converted. Its inner beans stay its own either way.
  const following = [...owner.following, held];
  const theirs: Owner = { ...owner, name: target.name, inner: [], innerNames: new Map(), following };
  let converted: GivenValue;
  try {
    converted = wireValue(around, theirs, held, type, what);
  } catch (error) {
    if (!(error instanceof BeanDefinitionStoreError) || error.kind !== "type-mismatch") throw error;
    fail("type-mismatch", at, error.detail, `It comes from the bean '${target.name}', at ${placeText(error.at!)}.`);
  }
  return JSON.stringify(converted) ===
    JSON.stringify(wireValue({ ...around, warn: undefined }, theirs, held, ANY, what))
    ? wired
    : converted;
}

function wireItems(
  around: Wiring,
  owner: Owner,
  value: Of<"list" | "set">,
  type: TypeDescription,
  what: string,
): GivenValue {
  const candidates = type.kind === "union" ? type.members : [type];
  const target =
    candidates.find(({ kind }) => kind === value.kind) ?? candidates.find((each) => couldTake(around, each, value));
  if (!target) fail("type-mismatch", value.at, `${what} is of type ${type.text}, which a <${value.kind}> cannot fill.`);
  const count = value.items.length;
  if (target.kind === "tuple") {
    const { members, required = members.length, rest } = target;
    if (count < required || (count > members.length && !rest))
      fail("type-mismatch", value.at, `${what} is of type ${target.text}, but the list has ${count} items.`);
  }
  const items = value.items.map((item, index) => {
    const element =
      target.kind === "tuple"
        ? (target.members[index] ?? target.members.at(-1)!)
        : "element" in target
          ? target.element
          : ANY;
    return wireValue(around, owner, item, element, itemOf(what));
  });
  const kind = target.kind === "any" ? value.kind : target.kind === "set" ? "set" : "list";
  if (value.kind === "list" || kind === "set") return { kind, items };
  // A <set> that fills an array still holds each value once.
  const identity = (item: GivenValue): string => JSON.stringify({ ...item, at: undefined });
  return { kind, items: [...new Map(items.map((item) => [identity(item), item])).values()] };
}

function itemOf(what: string): string {
  return what.startsWith("An item") ? what : `An item of ${what.charAt(0).toLowerCase()}${what.slice(1)}`;
}

function takesEntries(around: Wiring, type: TypeDescription): boolean {
  if (type.kind === "union") return type.members.some((member) => takesEntries(around, member));
  return /^(map|record|any)$/.test(type.kind) || (type.kind === "object" && !!around.classes.members(type)?.plain);
}

function wireEntries(
  around: Wiring,
  owner: Owner,
  value: Of<"map" | "props">,
  type: TypeDescription,
  what: string,
): GivenValue {
  const target = (type.kind === "union" ? type.members : [type]).find((each) => takesEntries(around, each));
  if (!target) fail("type-mismatch", value.at, `${what} is of type ${type.text}, which a <${value.kind}> cannot fill.`);
  if (target.kind === "object") return wireFields(around, owner, value, target);
  const [keys, element] = "keys" in target ? [target.keys, target.element] : [ANY, ANY];
  return {
    kind:
      target.kind === "map" || (target.kind === "any" && value.kind === "map" && target.key !== "object")
        ? "map"
        : "record",
    entries: value.entries.map(([key, item]) => [
      wireValue(around, owner, key, keys, `A key of ${what.charAt(0).toLowerCase()}${what.slice(1)}`),
      wireValue(around, owner, item, element, itemOf(what)),
    ]),
  };
}

/** An options object: each key is one of the type's fields, and converts to that field's type. */
function wireFields(around: Wiring, owner: Owner, value: Of<"map" | "props">, type: TypeDescription): GivenValue {
  const { fields, others } = around.classes.members(type)!;
  const given = new Set<string>();
  const entries = value.entries.map(([key, item]): [GivenValue, GivenValue] => {
    if (key.kind !== "text") fail("type-mismatch", key.at, `The keys of a ${type.text} must be text.`);
    const name = settled(around, key);
    const names = fields.map((field) => field.name);
    const wanted =
      fields[names.indexOf(name)]?.type ??
      others ??
      fail("unknown-property", key.at, `${type.text} has no property '${name}'.`, didYouMean(name, names));
    given.add(name);
    return [{ kind: "constant", value: name }, wireValue(around, owner, item, wanted, `The property '${name}'`)];
  });
  const missing = fields.filter(({ name, optional }) => !optional && !given.has(name)).map(({ name }) => `'${name}'`);
  if (missing.length > 0) fail("type-mismatch", value.at, `${type.text} also needs ${missing.join(", ")}.`);
  return { kind: "record", entries };
}

/** As for Java's `Properties`, text with a `key=value` on each line fills a record. */
function entriesInText({ text, at }: Text, what: string): MapEntry[] {
  const wrong = (): never => fail("type-mismatch", at, `${what} takes a <map>, <props>, or lines of key=value.`);
  if (text.trim() && !text.includes("=")) wrong();
  try {
    const pairs = Object.entries(parseProperties(text, at.file)[0]!.properties);
    return pairs.map(([key, item]) => [
      { kind: "text", text: key, at },
      { kind: "text", text: item, at },
    ]);
  } catch {
    return wrong();
  }
}
