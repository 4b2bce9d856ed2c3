// A file's part of the model, shipped at the end of its declaration file for applications that use it as a library.
import path from "node:path";
import { FORMAT } from "../../runtime/core/table.js";
import type { TypeDeclaration } from "../model/declarations.js";
import { groupBy } from "../model/group-by.js";
import { writeComment } from "../model/metadata/comment.js";
import type { FileModel, Model } from "../model/model.js";
import type { TypeIndex } from "../model/type-index.js";
import type { TypeKey } from "../model/types.js";
import { version } from "../own-package.js";
import type { Publication } from "./published.js";
import { keysIn, storedKeys, supplementOf } from "./stored-types.js";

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
  const byFile = groupBy(types.all(), ({ origin, at }) => (origin === "project" ? [at.file] : []));
  const byKey = (a: TypeDeclaration, b: TypeDeclaration): number => (a.key < b.key ? -1 : 1);
  const stored = storedKeys(model, publication);
  const isStored = (key: TypeKey): boolean => stored.has(key) || types.get(key)?.origin !== "project";
  return (file) => {
    const declared = (byFile.get(file.path) ?? []).sort(byKey);
    const listed = publication.lists.get(file.path);
    if (declared.length + file.exports.length === 0 && !listed) return undefined;

    const own = declared.filter(({ key }) => isStored(key));
    const exports = file.exports.filter(([, key]) => isStored(key));
    const calls = file.calls.filter(({ receiver }) => receiver);
    const isWhole = own.length === declared.length && exports.length === file.exports.length;
    const supplements = isWhole
      ? undefined
      : declared.flatMap((type) => (isStored(type.key) ? [] : (supplementOf(type) ?? [])));
    const scans = file.decorations.some(({ use }) => use.key === "weftly#ComponentScan");
    const mentioned = keysIn([
      own,
      calls,
      supplements?.map(({ methods }) => methods),
      scans ? publication.classes.map(({ key }) => ({ key })) : [],
    ]);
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
    const { id, folders } = file;
    const module = {
      format: FORMAT,
      weftly: version,
      id,
      file: file.path,
      // Only an annotation can name a file that lies in the output folder.
      outDir: own.length > 0 ? model.outDir : undefined,
      folders,
      classes: file.classes.filter(isStored),
      supplements,
      exports,
      listed,
      calls,
    };
    const content = { needs: [...needs].map(declarationFile).sort(), types: [...own, ...foreign.sort(byKey)] };
    return writeComment({ ...module, ...content }, (name) => byFile.has(name) || name === file.path);
  };
}
