// The parts from which the metadata's schema is put together. Each writes one type of the model as JSON and reads it back.
import type { Place } from "../place.js";

/** What reading depends on besides the JSON. */
export interface Reader {
  /** A place in the module's own source file, or in the one named. */
  readonly place: (line: number, column: number, file?: string) => Place;
  /** Told of each use of one of Weftly's decorators. */
  readonly meetDecorator: (name: string) => void;
}

export interface Writer {
  readonly place: (place: Place) => StoredPlace;
}

/** Line and column, then the file unless it is the module's own. Empty for a place outside the library. */
export type StoredPlace = readonly [line?: number, column?: number, file?: string];

export interface Codec<T> {
  readonly write: (value: T, writer: Writer) => unknown;
  /** Throws `Malformed` if the JSON is not what `write` gives. */
  readonly read: (json: unknown, reader: Reader) => T;
}

export class Malformed extends Error {}

function expect<T>(holds: boolean, json: unknown): T {
  if (!holds) throw new Malformed();
  return json as T;
}

const unchanged = <T>(test: (json: unknown) => boolean): Codec<T> => ({
  write: (value) => value,
  read: (json) => expect(test(json), json),
});
const membersOf = (json: unknown): Record<string, unknown> => expect(typeof json === "object" && !!json, json);
const itemsOf = (json: unknown): unknown[] => expect(Array.isArray(json), json);

export const text = unchanged<string>((json) => typeof json === "string");
export const number = unchanged<number>((json) => typeof json === "number");
export const flag = unchanged<boolean>((json) => typeof json === "boolean");

/** For plain JSON whose form something else keeps stable, such as the table format or an extension. */
export const verbatim = <T>(): Codec<T> => unchanged(() => true);

export const oneOf = <const T extends string>(...values: readonly T[]): Codec<T> =>
  unchanged((json) => values.includes(json as T));

/** A field that may be left out. Every field that is added within a format is one of these. */
export const optional = <T>(codec: Codec<T>): Codec<T | undefined> => ({
  write: (value, writer) => (value === undefined ? undefined : codec.write(value, writer)),
  read: (json, reader) => (json === undefined ? undefined : codec.read(json, reader)),
});

export const list = <T>(item: Codec<T>): Codec<readonly T[]> => ({
  write: (values, writer) => values.map((value) => item.write(value, writer)),
  read: (json, reader) => itemsOf(json).map((each) => item.read(each, reader)),
});

export const pair = <A, B>(first: Codec<A>, second: Codec<B>): Codec<readonly [A, B]> => ({
  write: ([a, b], writer) => [first.write(a, writer), second.write(b, writer)],
  read: (json, reader) => [first.read(itemsOf(json)[0], reader), second.read(itemsOf(json)[1], reader)],
});

/** For a type that contains itself. */
export const later = <T>(get: () => Codec<T>): Codec<T> => ({
  write: (value, writer) => get().write(value, writer),
  read: (json, reader) => get().read(json, reader),
});

export const place: Codec<Place> = {
  write: (value, writer) => ({ $at: writer.place(value) }),
  read(json, reader) {
    const [line = 1, column = 1, file] = itemsOf(membersOf(json)["$at"]);
    return reader.place(number.read(line, reader), number.read(column, reader), optional(text).read(file, reader));
  },
};

/** Stands for a field of the model that means nothing to another build. */
export const NOT_STORED = null;

/** For each field of the model, its name in the metadata and its codec. Leaving a field out does not compile. */
export type Fields<T> = {
  readonly [Field in keyof Required<T>]:
    readonly [stored: string, codec: Codec<T[Field]>] | (undefined extends T[Field] ? typeof NOT_STORED : never);
};

/** An object. Reading skips the fields that a later release added. */
export function record<T>(fields: Fields<T>): Codec<T> {
  const stored = Object.entries(fields).flatMap(([field, entry]) =>
    entry ? [[field, ...(entry as [string, Codec<unknown>])] as const] : [],
  );
  return {
    write(value, writer) {
      const json: Record<string, unknown> = {};
      for (const [field, name, codec] of stored) json[name] = codec.write(value[field as keyof T], writer);
      return json;
    },
    read(json, reader) {
      const members = membersOf(json);
      const value: Record<string, unknown> = {};
      for (const [field, name, codec] of stored) {
        const read = codec.read(members[name], reader);
        if (read !== undefined) value[field] = read;
      }
      return value as T;
    },
  };
}

/** The members of a union that can have a `kind`. */
export type OfKind<T, Kind> = T extends { readonly kind: infer Own } ? (Kind extends Own ? T : never) : never;

/** A union whose members have a `kind`, which is stored as it is. */
export function byKind<T extends { readonly kind: string }>(cases: {
  readonly [Kind in T["kind"]]: Fields<Omit<OfKind<T, Kind>, "kind">>;
}): Codec<T> {
  const codecs = new Map<unknown, Codec<T>>(
    Object.entries(cases).map(([kind, fields]) => [
      kind,
      record({ kind: ["kind", text], ...(fields as object) } as never),
    ]),
  );
  return {
    write: (value, writer) => codecs.get(value.kind)!.write(value, writer),
    read(json, reader) {
      const codec = codecs.get(membersOf(json)["kind"]);
      return expect<Codec<T>>(!!codec, codec).read(json, reader);
    },
  };
}
