import type { AnnotationUse, Parameter, TypeDeclaration, Value } from "./declarations.js";
import type { Decorators } from "./decorators.js";
import type { Place } from "./place.js";
import type { TypeIndex } from "./type-index.js";
import type { TypeKey, TypeRef } from "./types.js";

/** What a decorator stands on. `function-field` is a field that is initialised with a function. */
export type Target =
  | "class"
  | "method"
  | "function-field"
  | "field"
  | "setter"
  | "parameter"
  | "static method"
  | "static field"
  | "getter"
  | "member with a computed name"
  | "constructor"
  /** What a `@Bean` method returns, by way of `annotate`. */
  | "product";

/** A decorator of ours, or one made by `annotation()`, where it was written. */
export interface Decoration {
  readonly use: AnnotationUse;
  readonly target: Target;
  readonly owner: TypeKey;
  /** The member that it, or its parameter, belongs to. */
  readonly member?: string;
}

/** A call, or `new`, of something of Weftly's that the build has to see. */
export interface Call {
  /** The function's, method's or class's own name, such as `getBean`. */
  readonly name: string;
  /** For a method: the type that declares it. */
  readonly receiver?: TypeKey;
  /** As written. */
  readonly typeArguments: readonly TypeRef[];
  readonly args: readonly { readonly value: Value; readonly type: TypeRef; readonly at: Place }[];
  readonly at: Place;
  /** For a registration: names the call alike in every build, a library's included. */
  readonly site?: string;
  /** `Qualified`, `Lazy` or `Configured`, if its type argument has one of those. */
  readonly mark?: string;
  /** The offset at which the call ends, which identifies it in its file. */
  readonly end: number;
  /** It runs while its module loads. */
  readonly onLoad: boolean;
  /** It stands in a `try` block, so it may be expected to fail. */
  readonly inTry?: boolean;
  /** For a definition that is registered with a `factory`: that function. */
  readonly factory?: { readonly parameters: readonly Parameter[]; readonly returns: TypeRef; readonly async: boolean };
  /** The class that holds the call. */
  readonly within?: TypeKey;
  /** For a method of a context that can be traced to its creation: the root that it was made from. */
  readonly root?: TypeKey;
  /** The type or annotation that the call initialises: `const Audited = annotation()`. */
  readonly declares?: TypeKey;
}

/** The generic class that a lookup names with its type arguments, as in `getBean<Store<Order>>(Store)`. */
export function instantiationOf({ typeArguments: [type], args: [first] }: Call): TypeRef | undefined {
  const isSame = first?.value.kind === "reference" && type?.kind === "named" && type.key === first.value.key;
  return isSame && type.args.length > 0 && !type.raw ? type : undefined;
}

/** A `new` of one of the project's or a library's classes. */
export interface Construction {
  readonly class: TypeKey;
  readonly at: Place;
  /** It stands in a `@Bean` method, or in the `getObject` of a factory. */
  readonly inFactory: boolean;
  /** A member of the new object is read on the spot, so the object cannot become a bean. */
  readonly isUsedAtOnce?: boolean;
}

/** A method that is taken off its object, as in `items.map(this.format)`. */
export interface Detachment {
  /** The type that declares it. */
  readonly owner: TypeKey;
  readonly method: string;
  readonly at: Place;
}

/** What loading a file does, besides loading other files of the project. */
export interface Loading {
  /** The specifiers of the other modules that it loads. */
  readonly modules: readonly string[];
  /** It does more than declare things. */
  readonly runsCode: boolean;
}

/** One source file of the project, or one module of a library. */
export interface FileModel {
  /** As in `Place.file`. */
  readonly path: string;
  /** What the keys of its types start with. */
  readonly id: string;
  /** The folders below the source root. */
  readonly folders: readonly string[];
  /** The library that it belongs to. Absent for the project's own files. */
  readonly library?: string;
  /** For a library's file: that library's source root and output folder, from its package's folder. */
  readonly libraryRoots?: readonly string[];
  /** It is emitted as CommonJS. */
  readonly commonJs?: boolean;
  /** In source order. */
  readonly classes: readonly TypeKey[];
  readonly decorations: readonly Decoration[];
  readonly calls: readonly Call[];
  readonly constructions: readonly Construction[];
  /** The project's files that it loads. */
  readonly imports: readonly { readonly file: string; readonly at: Place }[];
  /** Only for the project's files, and only if it has several roots, which may then share rows. */
  readonly loading?: Loading;
  /** Where it takes methods that do not use `this` off their objects. Only for the project's files. */
  readonly detachments: readonly Detachment[];
  /** The project's classes that it exports, by exported name. Only if the build emits declarations. */
  readonly exports: readonly (readonly [name: string, key: TypeKey])[];
}

/** Whether loading a file does something with Weftly, such as start a context. A table must not import it without need. */
export function startsOnLoad({ calls }: FileModel): boolean {
  return calls.some(({ onLoad, name }) => onLoad && name !== "annotation");
}

/** A `// weftly-ignore <id>` comment, and the lines that it covers. */
export interface IgnoreComment {
  readonly id: string;
  readonly at: Place;
  readonly firstLine: number;
  readonly lastLine: number;
}

/** All that the build read. */
export interface Model {
  readonly types: TypeIndex;
  readonly decorators: Decorators;
  /** Libraries' files, then the project's, each sorted by path. */
  readonly files: readonly FileModel[];
  /** The calls of all files. */
  readonly calls: readonly Call[];
  /** The project's decorations and classes. A library's were checked by its own build. */
  readonly decorations: readonly Decoration[];
  readonly ownClasses: readonly TypeDeclaration[];
  readonly ignores: readonly IgnoreComment[];
  /** The paths of the files whose bodies tell the build more than the file's own model holds. */
  readonly consulted: ReadonlySet<string>;
  /** The project's folder, absolute. For reading files only: it never reaches the output. */
  readonly folder: string;
  /** The source root, relative to `folder`. Empty when they are the same. */
  readonly sourceRoot: string;
  /** The output folder, relative to `folder`, if there is one. */
  readonly outDir?: string;
  /** The build emits declarations, so another project may use it as a library. */
  readonly emitsDeclarations: boolean;
  /** The source files that package.json names as entry points. Only if the build emits declarations. */
  readonly entryPoints: readonly string[];
  /** For each library that a `@ComponentScan` names: the paths of the files that it offers. */
  readonly libraryScans: ReadonlyMap<string, readonly string[]>;
  /** The files that were read, or looked for, although the program does not hold them. Absolute. */
  readonly inputs: readonly string[];
}

/** The project's uses of some of Weftly's decorators. */
export function ownDecorations({ decorations }: Model, ...names: string[]): Decoration[] {
  return decorations.filter(({ use }) => use.origin === "weftly" && names.includes(use.name));
}
