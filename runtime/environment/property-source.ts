import { oncePer } from "../core/maps.js";

/** The value of a setting given in code. `null` and `undefined` leave it unset. */
export type PropertyValue =
  string | number | boolean | bigint | null | undefined | { toJSON(): string } | readonly PropertyValue[] | Properties;

/** Settings given in code, flat (`{ "server.port": 8080 }`) or nested (`{ server: { port: 8080 } }`). */
export interface Properties {
  readonly [key: string]: PropertyValue;
}

/** A named set of settings. */
export interface PropertySource<Values = Readonly<Record<string, string | undefined>>> {
  readonly name: string;
  readonly properties: Values;
  /** Lower wins: 100 is code, 200 the command line, 300 environment variables, 400 profile files, 500 base files. */
  readonly order: number;
  /** The keys are spelled like environment variables: `SERVER_PORT` fills `server.port`. */
  readonly variables?: boolean;
  /** For a file: the line of each key. */
  readonly lines?: ReadonlyMap<string, number>;
}

/** Turns nested settings into keys such as `a.b[0]`. The result has no prototype, so every key is an ordinary one. */
export function flatten(
  value: PropertyValue,
  key = "",
  flat: Record<string, string> = Object.create(null),
): Record<string, string> {
  const plain = (value as { toJSON?(): string })?.toJSON instanceof Function ? (value as Date).toJSON() : value;
  if (plain && typeof plain === "object") {
    const list = Array.isArray(plain);
    if (list && !plain.length) flat[key] = "";
    for (const [name, item] of Object.entries(plain)) {
      flatten(item, list ? `${key}[${name}]` : key ? `${key}.${name}` : name, flat);
    }
  } else if (plain != null) flat[key] = String(plain);
  return flat;
}

/** The same for `pool-size`, `poolSize` and `pool_size`, and for `hosts[0]` and `hosts.0`. */
export function relaxed(key: string): string {
  return key
    .replace(/\.?\[/g, ".")
    .replace(/[\]_-]/g, "")
    .toLowerCase();
}

/** The environment variable for a key: `db.poolSize` is `DB_POOL_SIZE`. */
export function variableName(key: string): string {
  return key
    .replace(/([a-z\d])([A-Z])/g, "$1_$2")
    .replace(/]/g, "")
    .replace(/[.[-]+/g, "_")
    .toUpperCase();
}

/** The keys of a source that are not in their relaxed spelling, by that spelling. */
const otherSpellings = /* @__PURE__ */ oncePer(({ properties }: PropertySource) => {
  const index = new Map<string, string>();
  for (const name of Object.keys(properties)) if (relaxed(name) !== name) index.set(relaxed(name), name);
  return index;
});

/** How a source spells a key, if it has it. */
function spellingIn(source: PropertySource, key: string): string | undefined {
  const { properties } = source;
  if (source.variables) {
    const names = [key, variableName(key), variableName(relaxed(key)), variableName(key).toLowerCase()];
    return names.find((name) => typeof properties[name] === "string");
  }
  if (Object.hasOwn(properties, key)) return key;
  const plain = relaxed(key);
  return otherSpellings(source).get(plain) ?? (Object.hasOwn(properties, plain) ? plain : undefined);
}

/** A key as one source sets it. */
export interface Setter {
  readonly source: PropertySource;
  readonly spelling: string;
  readonly text: string;
}

/** Each source that has a key, the winning one first. */
export function settersOf(sources: readonly PropertySource[], key: string): Setter[] {
  return sources.flatMap((source) => {
    const spelling = spellingIn(source, key);
    return spelling ? { source, spelling, text: source.properties[spelling]! } : [];
  });
}

/** What a placeholder in the text `holder` gets. `port: ${PORT:80}` means a variable, although it also spells its own key. */
export function winnerOf(setters: readonly Setter[], holder?: string): Setter | undefined {
  const isOwn = setters[0]?.text === holder;
  return setters.find(({ source, spelling, text }) => !isOwn || (source.variables && !text.includes("${" + spelling)));
}
