// Checks values against described types. A valid value costs no allocation: paths are put together only for problems.
import {
  alternativesOf,
  resolved,
  type DataType,
  type Described,
  type ObjectType,
  type TupleType,
} from "./data-type.js";
import { wordsFor } from "./words.js";

/** One way in which a value does not fit. `message`, as in "must be a string", never holds the value. */
export interface Mismatch {
  readonly path: readonly (string | number)[];
  readonly message: string;
  /** The check stopped here, as the value is nested past `maxDepth`. */
  readonly isTooDeep?: boolean;
}

export interface CheckOptions {
  /** How many objects and arrays may lie inside each other. */
  readonly maxDepth: number;
  /** Refuses keys that an object's type does not declare. */
  readonly exact?: boolean;
  /** For values that this program has stored, and not for input: `NaN` is a number, and private fields are checked. */
  readonly stored?: boolean;
}

/** A message, or the faults below some keys. */
type Fault = string | [key: string | number, fault: Fault][];
type Faults = Exclude<Fault, string>;
/** `room` is how many more levels may follow. */
type Check = (value: unknown, room: number) => Fault | undefined;

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === "object" && value !== null;
const globalClass = (name: string): new () => unknown => (globalThis as never)[name];

/** Whether a value is of the right sort, whatever is inside it. */
function sortTest(type: DataType, stored: boolean): (value: unknown) => boolean {
  switch (type) {
    case "number":
      return stored ? (value) => typeof value === "number" : Number.isFinite;
    case "string":
      return (value) => typeof value === "string";
    case "null":
      return (value) => value === null;
    case "unknown":
      return () => true;
    case "object":
      return (value) => Object(value) === value;
    case "defined":
      return (value) => value !== undefined && value !== null;
  }
  if (typeof type === "string") return (value) => typeof value === type;
  if ("literal" in type) return (value) => value === type.literal;
  if ("pattern" in type) {
    const pattern = new RegExp(type.pattern, "s");
    return (value) => typeof value === "string" && pattern.test(value);
  }
  if ("array" in type || "tuple" in type) return Array.isArray;
  if ("set" in type) return (value) => value instanceof Set;
  if ("map" in type) return (value) => value instanceof Map;
  if ("instance" in type) return (value) => value instanceof type.instance;
  if ("global" in type) {
    const isValid = (value: unknown): boolean => stored || !(value instanceof Date) || !Number.isNaN(value.getTime());
    return (value) => value instanceof globalClass(type.global) && isValid(value);
  }
  if (!("fields" in type)) return () => true;
  return type.nominal ? (value) => value instanceof type.class! : (value) => isObject(value) && !Array.isArray(value);
}

/** A field whose literal values tell these object types apart. */
function discriminantOf(
  objects: readonly ObjectType[],
  shared: readonly DataType[],
): [string, DataType[][]] | undefined {
  for (const { name } of objects[0]!.fields) {
    const tags = objects.map(({ fields }) =>
      alternativesOf(fields.find((field) => field.name === name)?.type ?? "unknown", shared),
    );
    const isLiteral = (tag: DataType): boolean => typeof tag === "object" && "literal" in tag;
    const distinct = new Set(tags.flat().map((tag) => JSON.stringify(tag)));
    if (tags.flat().every(isLiteral) && distinct.size === tags.flat().length) return [name, tags];
  }
  return undefined;
}

/** Checks values against the types of one description. */
export class Checker {
  readonly #shared: readonly DataType[];
  readonly #options: CheckOptions;
  readonly #checks = new Map<DataType, Check>();
  readonly #roots: readonly Check[];
  readonly #tooDeep: string;
  /** Set when the depth is exceeded, so that every loop ends at once. */
  #hasStopped = false;
  /** What each union found for each object. Without it, nested unions would take exponential time. */
  #verdicts: Map<Check, Map<unknown, Fault | undefined>> | undefined;

  constructor({ types, shared }: Described, options: CheckOptions) {
    this.#shared = shared;
    this.#options = options;
    this.#tooDeep = `is nested more than ${options.maxDepth} levels deep`;
    this.#roots = types.map((type) => this.#checkOf(type));
  }

  /** Every way in which `value` does not fit the description's type at `index`, or `undefined` if it fits. */
  check(index: number, value: unknown): Mismatch[] | undefined {
    let fault: Fault | undefined;
    try {
      fault = this.#roots[index]!(value, this.#options.maxDepth);
    } finally {
      this.#hasStopped = false;
      this.#verdicts = undefined;
    }
    return fault === undefined ? undefined : this.#list(fault, [], []);
  }

  #list(fault: Fault, path: (string | number)[], all: Mismatch[]): Mismatch[] {
    if (typeof fault !== "string") for (const [key, inner] of fault) this.#list(inner, [...path, key], all);
    else all.push({ path, message: fault, ...(fault === this.#tooDeep && { isTooDeep: true }) });
    return all;
  }

  #stop(): Fault {
    this.#hasStopped = true;
    return this.#tooDeep;
  }

  #checkOf(declared: DataType): Check {
    const type = resolved(declared, this.#shared);
    if (!this.#checks.has(type)) {
      // A type that contains itself finds this stand-in.
      this.#checks.set(type, (value, room) => check(value, room));
      const check = this.#compile(type);
      this.#checks.set(type, check);
    }
    return this.#checks.get(type)!;
  }

  #compile(type: DataType): Check {
    const wanted =
      type === "never" || type === "undefined" ? "must be left out" : `must be ${wordsFor(type, this.#shared)}`;
    const refusal = (value: unknown): string => (value === undefined ? "is required" : wanted);
    if (typeof type === "object" && "anyOf" in type) return this.#union(alternativesOf(type, this.#shared), refusal);
    if (type === "never") return () => wanted;
    const isOfSort = sortTest(type, this.#options.stored ?? false);
    const inside = this.#inside(type);
    if (!inside) return (value) => (isOfSort(value) ? undefined : refusal(value));
    const check: Check = (value, room) => {
      if (!isOfSort(value)) return refusal(value);
      return room > 0 || !isObject(value) ? inside(value as never, room - 1) : this.#stop();
    };
    return typeof type === "object" && "fields" in type && type.nominal ? this.#oncePerObject(check) : check;
  }

  /** Instances, such as an ORM's entities, may refer to each other in a circle. */
  #oncePerObject(check: Check): Check {
    return (value, room) => {
      const known = (this.#verdicts ??= new Map<Check, Map<unknown, Fault | undefined>>()).get(check);
      if (known?.has(value)) return known.get(value);
      this.#remember(check, value, undefined);
      return this.#remember(check, value, check(value, room));
    };
  }

  /** The check of what a value of the right sort holds, for types that hold something. */
  #inside(type: DataType): ((value: never, room: number) => Fault | undefined) | undefined {
    if (type === "unknown" || type === "object" || type === "defined") return (value, room) => this.#depth(value, room);
    if (typeof type === "string") return undefined;
    if ("array" in type) return this.#items({ tuple: [], required: 0, rest: type.array });
    if ("tuple" in type) return this.#items(type);
    if ("fields" in type) return this.#object(type);
    // The keys of a set or map are values, so a path holds an entry's position.
    const entry = "set" in type ? type.set : "map" in type ? { tuple: [type.keys, type.map], required: 2 } : undefined;
    const entries = entry && this.#items({ tuple: [], required: 0, rest: entry });
    return entries && ((value: Iterable<unknown>, room) => entries([...value], room));
  }

  /** Data of no stated type has a depth all the same. An instance of a class is not input, and is not entered. */
  #depth(value: unknown, room: number): Fault | undefined {
    if (!isObject(value)) return undefined;
    const isArray = Array.isArray(value);
    if (!isArray && Object.getPrototypeOf(Object.getPrototypeOf(value) ?? Object.prototype)) return undefined;
    for (const key of isArray ? value.keys() : Object.keys(value)) {
      const item = value[key];
      const fault = isObject(item) && (room > 0 ? this.#depth(item, room - 1) : this.#stop());
      if (fault) return [[key, fault]];
    }
    return undefined;
  }

  #items({ tuple, required, rest }: TupleType): (items: readonly unknown[], room: number) => Fault | undefined {
    const first = tuple.map((item) => this.#checkOf(item));
    const others = rest && this.#checkOf(rest);
    const count = rest ? `${required} or more` : required < tuple.length ? `${required} to ${tuple.length}` : required;
    return (items, room) => {
      if (items.length < required || (!others && items.length > first.length)) return `must have ${count} items`;
      let faults: Faults | undefined;
      for (let index = 0; index < items.length; index++) {
        const fault = (index < first.length ? first[index]! : others!)(items[index], room);
        if (fault === undefined) continue;
        (faults ??= []).push([index, fault]);
        if (this.#hasStopped) break;
      }
      return faults;
    };
  }

  #object(type: ObjectType): (object: Record<string, unknown>, room: number) => Fault | undefined {
    const fields = type.fields
      .filter((field) => this.#options.stored || !field.private)
      .map(({ name, type, optional }) => ({
        name,
        optional: optional ?? false,
        // Every object inherits `constructor` and `__proto__`, but only its own are data.
        ownOnly: name in Object.prototype,
        check: this.#checkOf(type),
      }));
    const otherKeys = this.#otherKeys(type);
    return (object, room) => {
      let faults: Faults | undefined;
      for (const field of fields) {
        const value = field.ownOnly && !Object.hasOwn(object, field.name) ? undefined : object[field.name];
        const fault = value === undefined && field.optional ? undefined : field.check(value, room);
        if (fault === undefined) continue;
        (faults ??= []).push([field.name, fault]);
        if (this.#hasStopped) return faults;
      }
      return otherKeys ? otherKeys(object, room, faults) : faults;
    };
  }

  /** The check of the keys that are not fields, if there is anything to check. */
  #otherKeys({
    fields,
    indexes = [],
    nominal,
  }: ObjectType): ((object: Record<string, unknown>, room: number, faults?: Faults) => Faults | undefined) | undefined {
    const exact = this.#options.exact && !nominal;
    if (indexes.length === 0 && !exact) return undefined;
    const declared = new Set(fields.map(({ name }) => name));
    const signatures = indexes.map(({ keys, values }) => ({
      takes: keys === "number" ? (key: string) => String(Number(key)) === key : sortTest(keys, false),
      check: this.#checkOf(values),
    }));
    return (object, room, faults) => {
      for (const key of Object.keys(object)) {
        if (declared.has(key)) continue;
        let fault: Fault | undefined;
        let isKnown = !exact;
        for (const { takes, check } of signatures) {
          if (!takes(key)) continue;
          isKnown = true;
          fault ??= check(object[key], room);
        }
        if (isKnown && fault === undefined) continue;
        (faults ??= []).push([key, fault ?? "is not a known key"]);
        if (this.#hasStopped) break;
      }
      return faults;
    };
  }

  #union(members: readonly DataType[], refusal: (value: unknown) => string): Check {
    const stored = this.#options.stored ?? false;
    const literals = new Set<unknown>();
    const objects: ObjectType[] = [];
    const others: DataType[] = [];
    for (const member of members) {
      if (typeof member === "object" && "literal" in member) literals.add(member.literal);
      else if (typeof member === "object" && "fields" in member && !member.nominal) objects.push(member);
      else others.push(member);
    }
    const tagged = objects.length > 1 ? this.#tagged(objects) : undefined;
    const cases = [...others, ...(tagged ? [] : objects)].map((member) => ({
      isOfSort: sortTest(member, stored),
      check: this.#checkOf(member),
    }));
    if (tagged) cases.push({ isOfSort: sortTest(objects[0]!, stored), check: tagged });

    const union: Check = (value, room) => {
      if (literals.size > 0 && literals.has(value)) return undefined;
      const known = this.#verdicts?.get(union);
      if (known?.has(value)) return known.get(value);
      let nearest: Fault | undefined;
      let hasFailed = false;
      for (const { isOfSort, check } of cases) {
        if (!isOfSort(value)) continue;
        // From here on, parts of the value may be checked again.
        if (hasFailed) this.#verdicts ??= new Map();
        const fault = check(value, room);
        if (this.#hasStopped) return fault;
        if (fault === undefined) return this.#remember(union, value, undefined);
        if (nearest === undefined || fault.length < nearest.length) nearest = fault;
        hasFailed = true;
      }
      return this.#remember(union, value, nearest ?? refusal(value));
    };
    return union;
  }

  #remember(union: Check, value: unknown, fault: Fault | undefined): Fault | undefined {
    if (!this.#verdicts || !isObject(value)) return fault;
    this.#verdicts.set(union, (this.#verdicts.get(union) ?? new Map<unknown, Fault | undefined>()).set(value, fault));
    return fault;
  }

  /** Where a field tells object types apart, only the one that it names is checked, and its problems are reported. */
  #tagged(objects: readonly ObjectType[]): Check | undefined {
    const [name, tags] = discriminantOf(objects, this.#shared) ?? [];
    if (name === undefined || !tags) return undefined;
    const checkTag = this.#checkOf({ anyOf: tags.flat() });
    const byTag = new Map<unknown, Check>();
    for (const [index, own] of tags.entries()) {
      for (const tag of own) byTag.set((tag as { literal: unknown }).literal, this.#checkOf(objects[index]!));
    }
    return (value, room) => {
      const tag = (value as Record<string, unknown>)[name];
      const check = byTag.get(tag);
      return check ? check(value, room) : [[name, checkTag(tag, room)!]];
    };
  }
}
