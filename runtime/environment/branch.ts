// The sources seen as one tree, which binding walks down.
import { getOrAdd } from "../core/maps.js";
import type { Environment } from "./environment.js";
import { relaxed, variableName, type PropertySource } from "./property-source.js";

/** One key of one source. */
export interface Entry {
  readonly source: PropertySource;
  readonly spelling: string;
  /** The parts of the key that are below the branch. */
  readonly path: readonly string[];
}

/** A key, with every entry at or below it, the winning source's first. */
export interface Branch {
  readonly key: string;
  readonly entries: readonly Entry[];
}

/** `a.b[0][c.d]` has the parts `a`, `b`, `0` and `c.d`. */
export function keyParts(key: string): string[] {
  return [...key.matchAll(/\[([^\][]*)\]|[^.[]+/g)].map(([plain, bracketed]) => bracketed ?? plain);
}

export function branchAt(environment: Environment, key: string): Branch {
  // A source may be large, so only the keys that start with the right letters are taken apart.
  const start = new RegExp(["^", ...(key.match(/[a-z\d]/gi) ?? [])].join("[^a-z\\d]*"), "i");
  const entries = environment.propertySources.flatMap((source) =>
    Object.keys(source.properties)
      .filter((spelling) => start.test(spelling) && source.properties[spelling] !== undefined)
      .map((spelling) => {
        const path = source.variables ? (spelling.match(/[^_.]+/g) ?? []) : keyParts(spelling);
        return { source, spelling, path };
      }),
  );
  return { ...keyParts(key).reduce(child, { key: "", entries }), key };
}

/** The branch of a field. In a variable, a name may take several parts: `POOL_SIZE` is `poolSize`. */
export function child(branch: Branch, name: string): Branch {
  const wanted = relaxed(name);
  const entries = branch.entries.flatMap((entry) => {
    const longest = entry.source.variables ? entry.path.length : Math.min(1, entry.path.length);
    for (let taken = 1; taken <= longest; taken++) {
      if (relaxed(entry.path.slice(0, taken).join("")) === wanted) return [{ ...entry, path: entry.path.slice(taken) }];
    }
    return [];
  });
  return { key: branch.key ? `${branch.key}.${name}` : name, entries };
}

/**
 * The branches of a record's or a list's items, by name. With `whole`, a name is all the rest of the key.
 * Names from files keep their spelling. A variable sets the item that it spells, or else a new one in lower case.
 */
export function children(branch: Branch, whole: boolean): Map<string, Branch> {
  const nameOf = ({ path }: Entry): string => (whole ? path.join(".") : path[0]!);
  const below = branch.entries.filter(({ path }) => path.length);
  const spelled = new Map<string, string>();
  for (const name of below.filter(({ source }) => !source.variables).map(nameOf)) {
    spelled.set(variableName(name), name).set(variableName(relaxed(name)), name);
  }
  const locate = (entry: Entry): [name: string, taken: number] => {
    const shortest = whole ? entry.path.length : 1;
    if (!entry.source.variables) return [nameOf(entry), shortest];
    for (let taken = entry.path.length; taken >= shortest; taken--) {
      const name = spelled.get(entry.path.slice(0, taken).join("_").toUpperCase());
      if (name !== undefined) return [name, taken];
    }
    return [nameOf(entry).toLowerCase(), shortest];
  };

  const found = new Map<string, { key: string; entries: Entry[] }>();
  for (const entry of below) {
    const [name, taken] = locate(entry);
    const key = /^\d+$/.test(name) ? `${branch.key}[${name}]` : `${branch.key}.${name}`;
    getOrAdd(found, name, () => ({ key, entries: [] })).entries.push({ ...entry, path: entry.path.slice(taken) });
  }
  return found;
}

/** Where an entry was set, for messages. */
export function originOf({ source, spelling }: Omit<Entry, "path">): string {
  const line = source.lines?.get(spelling);
  if (line) return `${source.name}:${line}`;
  return source.variables ? `${source.name} variable ${spelling}` : source.name;
}
