// Packages that look like libraries, but whose decorators this build would lose or confuse.
import * as messages from "../../messages/libraries.js";
import type { AnnotationUse, TypeDeclaration } from "../../model/declarations.js";
import { groupBy } from "../../model/group-by.js";
import { libraryPath } from "../../model/library.js";
import type { Place } from "../../model/place.js";
import type { TypeKey } from "../../model/types.js";
import { erasedUsesOf, referencesOf } from "../../model/values.js";
import { manifestIn } from "../layout.js";
import type { Scanner } from "../scanner.js";

const isDecorated = (type: TypeDeclaration): boolean => erasedUsesOf(type).length > 0;

function dependsOnWeftly(folder: string): boolean {
  const { dependencies, peerDependencies } = manifestIn(folder);
  return [dependencies, peerDependencies].some((names) => Object.hasOwn(names ?? {}, "weftly"));
}

/** The classes whose decorators would count, each with the place that asks for it. */
function* reliedOn({ declarations }: Scanner, uses: readonly AnnotationUse[]): Generator<[TypeKey, Place]> {
  for (const { key, args, at } of uses) {
    if (key === "weftly#Import") for (const imported of referencesOf(...args)) yield [imported, at];
  }
  // A database adapter extends a class of ours, and needs no build step of its own.
  const isAdapter = (key: TypeKey): boolean => !!declarations.get(key)?.extends[0]?.key.startsWith("weftly#");
  for (const type of declarations.values()) {
    if (type.origin !== "project" || type.extends.length === 0 || !isDecorated(type)) continue;
    for (const { key } of type.extends) if (!isAdapter(key)) yield [key, type.at];
  }
}

function reportMissingMetadata(scanner: Scanner, uses: readonly AnnotationUse[]): void {
  const { declarations, symbols, layout, libraries, report } = scanner;
  for (const [key, at] of reliedOn(scanner, uses)) {
    const { origin, module: library, name } = declarations.get(key) ?? {};
    const file = symbols.get(key)?.declarations?.[0]?.getSourceFile();
    if (origin !== "package" || !file?.isDeclarationFile || !library || libraries.refused.has(library)) continue;
    if (dependsOnWeftly(layout.packageOf(file.fileName).folder))
      report(messages.libraryWithoutMetadata({ at, library, name: name! }));
  }
}

/** A workspace package whose `exports` name its sources. Only there can a package's decorators be seen. */
function reportSources({ declarations, symbols, report }: Scanner): void {
  const reported = new Set<string>();
  for (const type of declarations.values()) {
    const { key, origin, kind, module: library, name, at } = type;
    if (origin !== "package" || kind !== "class" || !library || reported.has(library) || !isDecorated(type)) continue;
    // A declaration file can hold `Qualified<>` and its like.
    if (symbols.get(key)?.declarations?.[0]?.getSourceFile().isDeclarationFile !== false) continue;
    reported.add(library);
    report(messages.libraryAsSource({ at, library, name }));
  }
}

function reportVersions({ libraries, layout, report }: Scanner): void {
  const modules = [...libraries.modules.values()].flatMap((module) => module ?? []);
  for (const [library, own] of groupBy(modules, (module) => [module.library])) {
    const copies = new Set(own.map(({ fileName }) => layout.packageOf(fileName).folder));
    if (copies.size === 1) continue;
    const versions = [...new Set([...copies].map((folder) => String(manifestIn(folder).version)))].sort();
    const at = { file: libraryPath(library, "package.json"), start: 0, length: 0, line: 1, column: 1 };
    if (versions.length > 1) report(messages.libraryVersions({ at, library, versions }));
  }
}

export function reportUnfitPackages(scanner: Scanner, uses: readonly AnnotationUse[]): void {
  reportMissingMetadata(scanner, uses);
  reportSources(scanner);
  reportVersions(scanner);
}
