// What a build ships for other builds, for each source file. metadata/schema.ts says how it is stored.
import type { Method, SuperUse, TypeDeclaration } from "./declarations.js";
import type { Call } from "./model.js";
import type { TypeKey, Variance } from "./types.js";

/** What a class's source says and its declaration file does not. */
export interface Supplement {
  readonly key: TypeKey;
  /** The names of the methods that have the `async` keyword. */
  readonly async?: readonly string[];
  /** The methods that the declaration file cannot stand for, such as private ones. */
  readonly methods?: readonly Method[];
  readonly superUses?: readonly SuperUse[];
  readonly bindsMethods?: boolean;
  /** Of its type parameters, which private members have a say in. */
  readonly variances?: readonly Variance[];
}

export interface LibraryModule {
  readonly format: number;
  /** The version that wrote it, for messages, and so that a later one can make up for its faults. */
  readonly weftly: string;
  /** What the keys of its types start with: the package's name, then the source file's path in it. */
  readonly id: string;
  /** Its source file: written from the library's project folder, and read as from its package's folder. */
  readonly file: string;
  /** The output folder, likewise. The declaration files may lie elsewhere. */
  readonly outDir?: string;
  readonly folders: readonly string[];
  readonly classes: readonly TypeKey[];
  /** Its own types, and those from other packages that they mention. */
  readonly types: readonly TypeDeclaration[];
  readonly calls: readonly Call[];
  /** The declaration files, relative to this one, that hold the library's other types that it mentions. */
  readonly needs: readonly string[];
  /** The classes that it exports, by exported name. */
  readonly exports: readonly (readonly [name: string, key: TypeKey])[];
  /** For an entry point of the package: the classes that its `CLASS_LIST` export gives. */
  readonly listed?: readonly TypeKey[];
  /**
   * Present if `types`, `classes` and `exports` leave out types that no annotation concerns. The reader finds those
   * in the declarations themselves, and adds what is here.
   */
  readonly supplements?: readonly Supplement[];
}

/** The function that the build adds to a library's entry point, for classes that the package does not export. */
export const CLASS_LIST = "weftly$classes";

/** A library's files are named as if it were installed plainly, wherever it really lies. */
export const libraryPath = (library: string, file: string): string => `node_modules/${library}/${file}`;
