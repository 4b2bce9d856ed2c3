// Reads a branch of the settings as a shape. Reading constructs nothing, so start-up can check everything first.
import { child, children, originOf, type Branch, type Entry } from "./branch.js";
import type { Make, Reading } from "./reading.js";
import {
  describeShape,
  isLeaf,
  isText,
  itemsOfTuple,
  type FieldShape,
  type Literal,
  type ObjectShape,
  type Shape,
  type TaggedShape,
} from "./shape.js";

type Bag = Record<string, unknown>;

interface Position {
  readonly reading: Reading;
  /** The objects around this value, nearest first. */
  readonly outer: readonly ObjectShape[];
  readonly absent?: FieldShape["absent"];
}

const textOf = ({ source, spelling }: Entry): string => source.properties[spelling]!;
const isBlank = (entry: Entry): boolean => !entry.path.length && !textOf(entry).trim();

/** Returns `undefined` if nothing is set and nothing has to be. */
export function bind(branch: Branch, shape: Shape, at: Position): Make | undefined {
  at.reading.asked.add(branch.key);
  return read(branch, shape, at) ?? (at.absent ? undefined : at.reading.missing(branch.key, shape));
}

function read(branch: Branch, shape: Shape, at: Position): Make | undefined {
  const nested = branch.entries[0]?.path.length;
  if (shape === "unknown" && nested) {
    const indexed = branch.entries[0]!.spelling.includes(`[0]`) && branch.entries[0]!.path[0] === "0";
    return read(branch, indexed ? { list: shape } : { record: shape }, at);
  }
  if (isLeaf(shape)) return readText(branch, shape, at);
  if ("tag" in shape) return readTagged(branch, shape, at);
  if ("anyOf" in shape) {
    const member = nested && shape.anyOf.find((member) => !isText(member));
    // The default may be of another member, so it stands in for none of this one's keys.
    return member ? read(branch, member, { ...at, absent: at.absent && "undefined" }) : readText(branch, shape, at);
  }
  if ("outer" in shape) {
    const outer = at.outer.slice(shape.outer + 1);
    return branch.entries.length ? read(branch, at.outer[shape.outer]!, { ...at, outer }) : undefined;
  }
  if ("record" in shape || "map" in shape) return readRecord(branch, shape, at);
  if ("name" in shape) return shape.fields ? readObject(branch, shape, at) : readText(branch, shape, at);
  return readList(branch, shape, at);
}

function readText(branch: Branch, shape: Shape, { reading }: Position): Make | undefined {
  const entries = branch.entries.filter(({ path }) => !path.length);
  const [first] = entries;
  if (!first) return reading.misplace(branch, shape);
  reading.use(entries);
  const { source } = first;
  const rival = entries.find((each) => each.source === source && textOf(each) !== textOf(first));
  if (!rival) return reading.entry(branch.key, first, shape);
  return reading.fail(
    `${branch.key} is set twice, as ${first.spelling} and as ${rival.spelling} (${originOf(rival)}). Remove one.`,
  );
}

// A list comes whole from the first source that has any of it.
function readList(
  branch: Branch,
  shape: Extract<Shape, { list: unknown } | { set: unknown } | { tuple: unknown }>,
  at: Position,
): Make | undefined {
  const { reading, outer } = at;
  const entries = branch.entries.filter(({ path }) => /^\d*$/.test(path[0] ?? ""));
  const [first] = entries;
  if (!first) return reading.misplace(branch, shape);
  reading.use(entries.filter(({ source }) => source !== first.source));
  const own = { key: branch.key, entries: entries.filter(({ source }) => source === first.source) };
  if (!first.path.length) return readText(own, shape, at);

  const items = children(own, false);
  const item = "list" in shape ? shape.list : "set" in shape ? shape.set : undefined;
  const shapes = "tuple" in shape ? itemsOfTuple(shape, items.size) : Array.from(items, () => item!);
  const gap = shapes.findIndex((_, index) => !items.has(`${index}`));
  if (gap >= 0 || items.size > shapes.length) {
    reading.use(entries);
    const problem = gap >= 0 ? `has no item [${gap}], and one source gives the whole list` : "has too many items";
    return reading.fail(`${branch.key} (${originOf(first)}) ${problem}: expected ${describeShape(shape)}`);
  }
  // Each location in a list of resources may be a pattern.
  const spread = item === "resource";
  const makers = shapes.map((each, index) =>
    bind(items.get(`${index}`)!, spread ? { list: each } : each, { reading, outer })!,
  );
  return () => {
    const values = makers.flatMap((make) => (spread ? make() : [make()]));
    return "set" in shape ? new Set(values) : values;
  };
}

// Sources add up, item by item, on top of the default.
function readRecord(
  branch: Branch,
  shape: Extract<Shape, { record: unknown } | { map: unknown }>,
  at: Position,
): Make | undefined {
  const { reading, outer } = at;
  const [first] = branch.entries;
  if (!first) return undefined;
  if (!first.path.length && !isBlank(first)) return readText(branch, shape, at);
  reading.use(branch.entries.filter(({ path }) => !path.length));
  const item = "map" in shape ? shape.map : shape.record;
  const makers = Array.from(children(branch, isText(item)), ([name, below]) => {
    const key = reading.text(
      `The last part of ${below.key} (${originOf(below.entries[0]!)})`,
      name,
      shape.keys ?? "string",
    );
    return [key, bind(below, item, { reading, outer })!] as const;
  });
  return (initial) => {
    const items = new Map<unknown, unknown>(initial instanceof Map ? initial : Object.entries(initial ?? {}));
    for (const [key, make] of makers) items.set(key(), make(items.get(key())));
    // `fromEntries` defines its keys, so `__proto__` is an ordinary one.
    return "map" in shape ? items : Object.fromEntries(items);
  };
}

// The default may be of another case, so it stands in for none of the chosen one's keys.
function readTagged(branch: Branch, shape: TaggedShape, at: Position): Make | undefined {
  const { reading, outer } = at;
  const [first] = branch.entries;
  if (first && !first.path.length && !isBlank(first) && !first.source.variables) return readText(branch, shape, at);
  const membersOf = (each: Shape): Branch[] => {
    const { args = [], fields = [] } = (
      typeof each === "object" && "outer" in each ? outer[each.outer] : each
    ) as ObjectShape;
    return [...args, ...fields].map(({ name }) => child(branch, name));
  };
  const members = shape.cases.flatMap((each) => membersOf(each.shape));
  const entries = members.flatMap((member) => member.entries);
  if (at.absent && !entries.length) {
    for (const { key } of members) reading.asked.add(key);
    return undefined;
  }
  const tag = child(branch, shape.tag);
  const value = bind(tag, shape.tags, { reading, outer })!() as Literal;
  const chosen = shape.cases.find(({ when }) => when.includes(value));
  if (!chosen) {
    reading.use(entries);
    return () => undefined;
  }
  // A source that picks another case does not make the keys of the others wrong.
  const own = new Set(membersOf(chosen.shape).map(({ key }) => key));
  const others = members.filter(({ key }) => !own.has(key)).flatMap((member) => member.entries);
  reading.use(others.filter(({ source }) => source !== tag.entries[0]!.source));
  const make = read(branch, chosen.shape, { reading, outer })!;
  return () => make();
}

function readObject(branch: Branch, shape: ObjectShape, at: Position): Make | undefined {
  const { reading, absent } = at;
  const { type, args = [], fields = [] } = shape;
  const [first] = branch.entries;
  const convertible = type && reading.converters.conversion.canConvert(type);
  if (convertible && at.outer.length && !first) return undefined;
  // A variable such as USER or HOME was not meant for the prefix of that name.
  if (first && !first.path.length && (convertible || !(isBlank(first) || first.source.variables))) {
    return readText(branch, shape, at);
  }
  reading.use(branch.entries.filter(({ path }) => !path.length));

  // An optional object is there once a key below it is set.
  const members = [...args, ...fields].map((field) => ({ field, branch: child(branch, field.name) }));
  if (absent && absent !== "default" && members.every(({ branch }) => !branch.entries.length)) {
    for (const member of members) reading.asked.add(member.branch.key);
    return undefined;
  }
  const outer = [shape, ...at.outer];
  const makers = members.map(({ field, branch }, index) => {
    // A default has all its members, except for a class's fields that are declared with `!`.
    const covered = absent === "default" && (!type || index < args.length);
    return bind(branch, field.shape, { reading, outer, absent: covered ? "default" : field.absent });
  });
  if (absent && !makers.some(Boolean)) return undefined;

  return (initial, isOwn) => {
    const before = (initial && typeof initial === "object" ? initial : undefined) as Bag | undefined;
    const construct = (Type: new (...values: unknown[]) => Bag): Bag => {
      if (before && !makers.slice(0, args.length).some(Boolean)) return isOwn ? before : copyOf(before, shape);
      const values = args.map(({ name, absent }, index) => {
        const value = makers[index] ? makers[index](before?.[name]) : before?.[name];
        return value ?? (absent === "null" ? null : undefined);
      });
      return new Type(...values);
    };
    // A default object may be a shared constant, so it is copied. Its members may be a class's accessors.
    const kept = fields.flatMap(({ name }) =>
      !type && before && name in before && !(name in {}) ? [[name, before[name]]] : [],
    );
    const target: Bag = type ? construct(type as never) : { ...before, ...Object.fromEntries(kept) };
    fields.forEach(({ name, absent, own }, index) => {
      const make = makers[args.length + index];
      if (make)
        assign(
          target,
          name,
          make(name === "__proto__" ? undefined : target[name], own && (!before || target === before)),
        );
      else if (absent === "null") target[name] ??= null;
    });
    return target;
  };
}

/** A copy of a class's object. Only the constructor can give it `#private` members, and functions bound to itself. */
function copyOf(original: Bag, { type, args = [], fields = [] }: ObjectShape): Bag {
  const prototype = Object.getPrototypeOf(original) as object;
  if (prototype !== type!.prototype || !args.every(({ name }) => name in original))
    return Object.assign(Object.create(prototype), original);
  const copy: Bag = Reflect.construct(
    type!,
    args.map(({ name }) => original[name]),
  );
  for (const name of new Set([...Object.keys(original), ...fields.map((field) => field.name)])) {
    if (copy[name] !== original[name] && typeof copy[name] !== "function") assign(copy, name, original[name]);
  }
  return copy;
}

function assign(target: Bag, name: string, value: unknown): void {
  if (name !== "__proto__") target[name] = value;
  else Object.defineProperty(target, name, { value, writable: true, enumerable: true, configurable: true });
}
