// Emits a file of a program whose types are not checked. Left to itself, the compiler works out the type before every
// dot all the same, to find members of const enums. That is over a third of emitting, and `isolatedModules` skips it.
import type TS from "typescript";
import { findAll } from "../syntax/search.js";

export type Emit = (
  file: TS.SourceFile,
  write: TS.WriteFileCallback,
  emitOnly: boolean,
  transformers: TS.CustomTransformers,
) => TS.EmitResult;

/** The names of the program's const enums and of their members, as the source spells them. */
function constEnumNames(ts: typeof TS, program: TS.Program): string[] {
  const constEnum = (node: TS.Node): TS.EnumDeclaration | false =>
    ts.isEnumDeclaration(node) && !!(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Const) && node;
  const files = program.getSourceFiles().filter(({ text }) => /\benum\s/.test(text));
  const named = files.flatMap((file) => findAll(ts, file, constEnum)).flatMap((each) => [each, ...each.members]);
  return [...new Set(named.map(({ name }) => ("text" in name ? name.text : "")))];
}

/** Whether `isolatedModules` leaves a file's output as it is: the file is a module, and no const enum can reach it. */
function isUnaffected(ts: typeof TS, file: TS.SourceFile, names: readonly string[]): boolean {
  if (!ts.isExternalModule(file)) return false;
  if (names.length === 0) return true;
  // These can pass an enum on under another name, and an escape can spell a name in another way.
  const passesOn = (node: TS.Node): boolean =>
    ts.isExportDeclaration(node) ||
    ts.isExportAssignment(node) ||
    ts.isImportEqualsDeclaration(node) ||
    ts.isModuleDeclaration(node);
  return !file.statements.some(passesOn) && !["\\", ...names].some((name) => file.text.includes(name));
}

export function uncheckedEmitOf(ts: typeof TS, program: TS.Program): Emit {
  const options = program.getCompilerOptions();
  const { isolatedModules } = options;
  const names = isolatedModules ? [] : constEnumNames(ts, program);
  return (file, write, emitOnly, transformers) => {
    if (isUnaffected(ts, file, names)) options.isolatedModules = true;
    try {
      return program.emit(file, write, undefined, emitOnly, transformers);
    } finally {
      if (isolatedModules === undefined) delete options.isolatedModules;
      else options.isolatedModules = isolatedModules;
    }
  };
}
