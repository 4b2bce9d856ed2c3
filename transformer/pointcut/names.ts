import { nearest } from "../../runtime/text/nearest.js";
import { unknownAnnotation, unknownType } from "../messages/aspects.js";
import type { TypeDeclaration } from "../model/declarations.js";
import { groupBy } from "../model/group-by.js";
import { fullName, type TypeIndex } from "../model/type-index.js";
import { locate, Refusal, type Source } from "./source.js";
import { ANY, type NameSyntax } from "./syntax.js";
import { wildcard } from "../../runtime/text/wildcard.js";

export const PRIMITIVES = new Set(
  "string number boolean bigint symbol void undefined null never any unknown object".split(" "),
);

const JAVA_NAMES = new Map([
  ...["int", "long", "float", "double", "short", "byte", "Integer", "Long", "Double"].map(
    (name) => [name, "number"] as const,
  ),
  ["String", "string"],
  ["Boolean", "boolean"],
  ["Object", "*"],
  ["List", "Array"],
  ["Exception", "Error"],
]);

const bySimpleName = (types: TypeIndex): Map<string, TypeDeclaration[]> => groupBy(types.all(), ({ name }) => [name]);

/** Tests a declaration's full name. A pattern without folders is about the simple name, in any folder. */
export function nameMatcher(parts: readonly string[]): (type: TypeDeclaration) => boolean {
  const last = wildcard(parts.at(-1)!);
  // Types in the source root itself have no folder for the first `*` of `*..Name` to stand for.
  if (parts.length === 1 || (parts.length === 3 && parts[0] === "*" && parts[1] === ANY))
    return (type) => last(type.name);
  const steps = parts.slice(0, -1).map((part) => (part === ANY ? ANY : wildcard(part)));
  const known = new Map<string, boolean>();
  const inFolders = (folders: readonly string[]): boolean => {
    const key = folders.join("/");
    if (!known.has(key)) known.set(key, walk(steps, folders));
    return known.get(key)!;
  };
  return (type) => {
    if (!last(type.name)) return false;
    // A namespace is part of the path.
    const namespaces = type.key.slice(type.key.lastIndexOf("#") + 1).split(".");
    const folders = [...type.folders, ...namespaces.slice(0, -1)];
    return inFolders(type.folders) || inFolders(folders) || (!!type.module && inFolders([type.module, ...folders]));
  };
}

/** A folder with dots in its name, such as `v1.2`, counts both as one step and as several. */
function walk(steps: readonly (typeof ANY | ((name: string) => boolean))[], folders: readonly string[]): boolean {
  const pieces = folders.flatMap((folder) =>
    folder.split(".").map((name, index, all) => ({ name, folder: index === 0 ? folder : undefined, size: all.length })),
  );
  let reached = new Set([0]);
  for (const step of steps) {
    const next = new Set<number>();
    if (step === ANY) for (let at = Math.min(...reached); at <= pieces.length; at++) next.add(at);
    else {
      for (const at of reached) {
        const piece = pieces[at];
        if (piece && step(piece.name)) next.add(at + 1);
        if (piece?.folder && step(piece.folder)) next.add(at + piece.size);
      }
    }
    reached = next;
  }
  return reached.has(pieces.length);
}

/** Every declaration that a name without wildcards stands for. */
export function declarationsNamed(types: TypeIndex, parts: readonly string[]): TypeDeclaration[] {
  return (types.derived(bySimpleName).get(parts.at(-1)!) ?? []).filter(nameMatcher(parts));
}

/** Like `declarationsNamed`, but refuses a name that is no type. `words` are other names that may have been meant. */
export function resolveType(
  types: TypeIndex,
  source: Source,
  name: NameSyntax,
  words: readonly string[] = [],
): TypeDeclaration[] {
  const found = declarationsNamed(types, name.parts).filter((type) => type.kind !== "annotation");
  if (found.length) return found;
  const text = name.parts.join(".");
  throw new Refusal(unknownType({ ...locate(source, name), name: text, hint: typeHint(types, name.parts, words) }));
}

export function resolveAnnotation(
  types: TypeIndex,
  source: Source,
  name: NameSyntax,
  words: readonly string[] = [],
): TypeDeclaration[] {
  const found = declarationsNamed(types, name.parts);
  const annotations = found.filter((type) => type.kind === "annotation");
  if (annotations.length) return annotations;
  const known = [...types.all()].filter((type) => type.kind === "annotation");
  const hint = found[0]
    ? `${fullName(found[0])} is ${/^[aei]/.test(found[0].kind) ? "an" : "a"} ${found[0].kind}, not an annotation.`
    : suggestion(name.parts, known, words);
  throw new Refusal(unknownAnnotation({ ...locate(source, name), name: name.parts.join("."), hint }));
}

function typeHint(types: TypeIndex, parts: readonly string[], words: readonly string[]): string | undefined {
  const text = parts.join(".");
  const all = [...types.all()];
  if (declarationsNamed(types, parts).length)
    return `It is an annotation. Write @annotation(${text}) or @within(${text}).`;
  if (all.some(nameMatcher([...parts, ANY, "*"])))
    return `It is a folder. Write ${text}.* for its types, or ${text}..* with subfolders.`;
  const java = JAVA_NAMES.get(text.replace(/^java\.\w+\./, ""));
  if (java) return `Did you mean '${java}'?`;
  return suggestion(
    parts,
    all.filter((type) => type.kind !== "annotation"),
    [...words, ...PRIMITIVES],
  );
}

function suggestion(
  parts: readonly string[],
  known: readonly TypeDeclaration[],
  words: readonly string[],
): string | undefined {
  const last = parts.at(-1)!;
  const names = [...(parts.length === 1 ? words : []), ...new Set(known.map((type) => type.name))];
  const simple = names.includes(last) ? last : nearest(last, names);
  if (!simple) return undefined;
  const full = known.filter((type) => type.name === simple).map(fullName);
  return `Did you mean '${parts.length === 1 ? simple : (nearest(parts.join("."), full) ?? full[0])}'?`;
}
