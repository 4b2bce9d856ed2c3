// A file's part of the model, shipped at the end of its declaration file for applications that use it as a library.
import path from "node:path";
import { FORMAT } from "../../runtime/core/table.js";
import type { Method, TypeDeclaration } from "../model/declarations.js";
import { classesIn } from "../model/described.js";
import { writeComment } from "../model/metadata/comment.js";
import type { FileModel, Model } from "../model/model.js";
import type { TypeIndex } from "../model/type-index.js";
import type { TypeKey } from "../model/types.js";
import { version } from "../own-package.js";
import type { Publication } from "./published.js";

/** Every key in a piece of the model, at any depth. */
function keysIn(data: unknown, found = new Set<TypeKey>()): Set<TypeKey> {
  if (typeof data !== "object" || !data) return found;
  if ("key" in data && typeof data.key === "string") found.add(data.key);
  for (const key of classesIn(...Object.values((data as Partial<Method>).described ?? {}))) found.add(key);
  for (const inner of Object.values(data)) keysIn(inner, found);
  return found;
}

/** The types from elsewhere whose members an application needs: supertypes, and what factories make. */
function withMembers(types: TypeIndex, own: readonly TypeDeclaration[]): Set<TypeKey> {
  const factories = own.flatMap(({ members }) => members?.methods.filter((method) => method.body?.ownCalls) ?? []);
  const made = keysIn([
    factories.map(({ returns, shape, body }) => [returns, shape, body?.constructs]),
    own.map(({ annotations }) => annotations),
  ]);
  const keys = [...own.map(({ key }) => key), ...made];
  return new Set(
    keys.flatMap((key) => types.ancestors({ kind: "named", key, args: [] }).map((ancestor) => ancestor.key)),
  );
}

function foreignCopy(type: TypeDeclaration, keepsMembers: boolean): TypeDeclaration {
  const isPortable = !type.source || !("specifier" in type.source) || !type.source.specifier.startsWith(".");
  return { ...type, members: keepsMembers ? type.members : undefined, source: isPortable ? type.source : undefined };
}

/** Gives the metadata comment of each file that declares or exports a type. */
export function metadataWriter(model: Model, publication: Publication): (file: FileModel) => string | undefined {
  const { types } = model;
  const byFile = new Map<string, TypeDeclaration[]>();
  for (const type of types.all()) {
    if (type.origin === "project") byFile.set(type.at.file, [...(byFile.get(type.at.file) ?? []), type]);
  }
  const byKey = (a: TypeDeclaration, b: TypeDeclaration): number => (a.key < b.key ? -1 : 1);
  return (file) => {
    const own = (byFile.get(file.path) ?? []).sort(byKey);
    const { exports } = file;
    const listed = publication.lists.get(file.path);
    const calls = file.calls.filter(({ receiver }) => receiver);
    if (own.length + exports.length === 0 && !listed) return undefined;

    const scans = file.decorations.some(({ use }) => use.key === "weftly#ComponentScan");
    const mentioned = keysIn([own, calls, scans ? publication.classes.map(({ key }) => ({ key })) : []]);
    for (const key of [...exports.map(([, exported]) => exported), ...(listed ?? [])]) mentioned.add(key);
    const wanted = withMembers(types, own);
    const foreign: TypeDeclaration[] = [];
    const needs = new Set<string>();
    for (const key of mentioned) {
      const type = types.get(key);
      if (type?.origin === "project") {
        needs.add(type.at.file);
      } else if (type && !(type.module === "weftly" && type.kind === "annotation")) {
        foreign.push(foreignCopy(type, wanted.has(key) && type.module !== "weftly"));
        keysIn(foreign.at(-1), mentioned);
      }
    }
    needs.delete(file.path);
    const declarationFile = (source: string): string =>
      path.posix.relative(path.posix.dirname(`/${file.path}`), `/${source}`).replace(/\.([cm]?)[tj]sx?$/, ".d.$1ts");
    const { id, folders, classes } = file;
    const module = {
      format: FORMAT,
      weftly: version,
      id,
      file: file.path,
      outDir: model.outDir,
      folders,
      classes,
      exports,
      listed,
      calls,
    };
    const content = { needs: [...needs].map(declarationFile).sort(), types: [...own, ...foreign.sort(byKey)] };
    return writeComment({ ...module, ...content }, (name) => byFile.has(name) || name === file.path);
  };
}
