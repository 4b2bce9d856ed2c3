import type TS from "typescript";
import type { Finding } from "../messages/finding.js";
import type { ClassSource, TypeDeclaration } from "../model/declarations.js";
import type { Decorators } from "../model/decorators.js";
import type { Place } from "../model/place.js";
import type { TypeKey, Variance } from "../model/types.js";
import type { ScanHooks } from "./hooks.js";
import type { FileIdentity } from "./identity.js";
import type { Layout } from "./layout.js";
import type { Libraries } from "./libraries/load.js";

/** The state of one scan. Nothing in it outlives the scan but plain data. */
export interface Scanner {
  readonly ts: typeof TS;
  readonly program: TS.Program;
  readonly checker: TS.TypeChecker;
  readonly layout: Layout;
  readonly decorators: Decorators;
  readonly hooks: readonly ScanHooks[];
  /** The names of the functions and methods whose calls the model records. */
  readonly watchedCalls: ReadonlySet<string>;
  readonly report: (finding: Finding) => void;
  readonly declarations: Map<TypeKey, TypeDeclaration>;
  readonly identities: Map<TS.SourceFile, FileIdentity>;
  readonly keys: Map<TS.Symbol, TypeKey>;
  readonly symbols: Map<TypeKey, TS.Symbol>;
  /** Types that were mentioned and are not declared yet. */
  readonly undeclared: TypeKey[];
  /** Types whose members, and whose supertypes' members, are wanted. */
  readonly wantMembers: Set<TypeKey>;
  /** How the project imports classes from packages. */
  readonly imported: Map<TypeKey, ClassSource>;
  readonly libraries: Libraries;
  /** The files that were read, or looked for, although the program does not hold them. Absolute. */
  readonly inputs: Set<string>;
  /** As in `Model.consulted`. */
  readonly consulted: Set<string>;
  /** For an anonymous type whose text was looked at: the hash of that text in full, if it is too long to keep. */
  readonly digests: Map<TS.Type, string | undefined>;
  readonly variances: Map<TS.Symbol, readonly Variance[]>;
}

/** The symbol that a name refers to, through imports and re-exports. */
export function symbolAt({ ts, checker }: Scanner, name: TS.Node): TS.Symbol | undefined {
  const symbol = ts.isShorthandPropertyAssignment(name.parent)
    ? checker.getShorthandAssignmentValueSymbol(name.parent)
    : checker.getSymbolAtLocation(name);
  const target = symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  return target?.declarations?.length ? checker.getExportSymbolOfSymbol(target) : undefined;
}

/** Notes that what is read at `user` depends on the inside of `body`, so that a rebuild notices an edit there. */
export function consult({ consulted, layout }: Scanner, body: TS.Node, user: TS.Node): void {
  const file = body.getSourceFile();
  if (file !== user.getSourceFile()) consulted.add(layout.relative(file.fileName));
}

export function hasModifier({ ts }: Scanner, node: TS.Node, kind: TS.SyntaxKind): boolean {
  return ts.canHaveModifiers(node) && !!node.modifiers?.some((modifier) => modifier.kind === kind);
}

export function isPublic({ ts }: Scanner, member: TS.Declaration | undefined): boolean {
  return !member || !(ts.getCombinedModifierFlags(member) & ts.ModifierFlags.NonPublicAccessibilityModifier);
}

export function placeIn(path: string, file: TS.SourceFile, start: number, end: number): Place {
  const { line, character } = file.getLineAndCharacterOfPosition(start);
  return { file: path, start, length: end - start, line: line + 1, column: character + 1 };
}
