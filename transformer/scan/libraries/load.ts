// Reads the metadata of packages that were built with Weftly into the model.
import path from "node:path";
import * as messages from "../../messages/libraries.js";
import type { TypeDeclaration } from "../../model/declarations.js";
import { libraryPath, type LibraryModule, type Supplement } from "../../model/library.js";
import { readComment } from "../../model/metadata/comment.js";
import type { Place } from "../../model/place.js";
import type { TypeKey } from "../../model/types.js";
import { slashed } from "../layout.js";
import type { Scanner } from "../scanner.js";

export interface LoadedModule extends LibraryModule {
  readonly library: string;
  /** The declaration file, absolute. */
  readonly fileName: string;
  /** These two gain what the metadata left to the declarations, once those are read. */
  classes: LibraryModule["classes"];
  exports: LibraryModule["exports"];
}

export interface Libraries {
  /** By declaration file. `undefined` for one without usable metadata. */
  readonly modules: Map<string, LoadedModule | undefined>;
  /** For each library class: its module, and the name under which that exports it. */
  readonly homes: Map<TypeKey, { readonly module: LoadedModule; readonly exported?: string }>;
  /** What libraries know of other packages' types. The application's own reading of those comes first. */
  readonly hearsay: Map<TypeKey, TypeDeclaration>;
  /** The modules that leave types to their declarations, which have not been read yet. */
  readonly unread: Set<LoadedModule>;
  readonly supplements: Map<TypeKey, Supplement>;
  /** The libraries that were reported as unreadable. */
  readonly refused: Set<string>;
}

export const noLibraries = (): Libraries => ({
  modules: new Map(),
  homes: new Map(),
  hearsay: new Map(),
  unread: new Set(),
  supplements: new Map(),
  refused: new Set(),
});

function adopt({ declarations, libraries }: Scanner, module: LoadedModule): void {
  if (module.supplements) libraries.unread.add(module);
  for (const supplement of module.supplements ?? []) libraries.supplements.set(supplement.key, supplement);
  for (const type of module.types) {
    if (type.origin !== "project") {
      if (!libraries.hearsay.get(type.key)?.members) libraries.hearsay.set(type.key, type);
      continue;
    }
    const { source, ...rest } = type;
    declarations.set(type.key, { ...rest, origin: "library", module: module.library });
    if (source?.kind === "project") libraries.homes.set(type.key, { module, exported: source.exported });
  }
}

function read(scanner: Scanner, fileName: string, isNeeded: boolean): LoadedModule | undefined {
  const { ts, program, layout, libraries, report } = scanner;
  const text = program.getSourceFile(fileName)?.text ?? ts.sys.readFile(fileName);
  const { name: library, folder } = layout.packageOf(fileName);
  const decoded = text === undefined ? undefined : readComment(text, library, scanner.decorators);
  if (decoded && "module" in decoded) return { ...decoded.module, library, fileName };
  if ((decoded ?? isNeeded) && !libraries.refused.has(library)) {
    libraries.refused.add(library);
    const file = path.posix.relative(folder, fileName);
    const at: Place = { file: libraryPath(library, file), start: 0, length: 0, line: 1, column: 1 };
    report(
      decoded && "unsupported" in decoded
        ? messages.libraryFormat({ at, library, newer: decoded.unsupported })
        : messages.libraryDamaged({ at, library, file }),
    );
  }
  return undefined;
}

/** The metadata in a declaration file, if it has any. The modules that it needs are loaded with it. */
export function loadModule(scanner: Scanner, file: string): LoadedModule | undefined {
  const { modules } = scanner.libraries;
  const first = slashed(path.resolve(scanner.layout.folder, file));
  const pending = [first];
  for (let fileName = pending.pop(); fileName; fileName = pending.pop()) {
    if (modules.has(fileName)) continue;
    const module = read(scanner, fileName, fileName !== first);
    modules.set(fileName, module);
    if (!module) continue;
    adopt(scanner, module);
    pending.push(...module.needs.map((need) => path.posix.join(path.posix.dirname(fileName), need)));
  }
  return modules.get(first);
}
