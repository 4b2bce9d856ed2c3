// Reads declaration files that the program does not hold, because no source file imports them.
import type { Scanner } from "./scanner.js";

/** A scanner for a program of one file. It shares the parsed files, and adds to the same declarations. */
export function scannerFor(main: Scanner, fileName: string): Scanner {
  const { ts, program } = main;
  const options = { ...program.getCompilerOptions(), noEmit: true };
  const host = ts.createCompilerHost(options);
  const parse = host.getSourceFile;
  host.getCurrentDirectory = () => program.getCurrentDirectory();
  host.getSourceFile = (name, ...rest) => program.getSourceFile(name) ?? parse(name, ...rest);
  // The standard library is wherever the main program found it, which for a bundled compiler is not on disk.
  const libraries = program.getSourceFiles().filter((file) => program.isSourceFileDefaultLibrary(file));
  const folder = libraries[0]?.fileName.replace(/\/[^/]*$/, "");
  if (folder !== undefined) {
    host.getDefaultLibLocation = () => folder;
    host.getDefaultLibFileName = () => `${folder}/${ts.getDefaultLibFileName(options)}`;
  }
  const own = ts.createProgram([fileName], options, host);
  return {
    ...main,
    program: own,
    checker: own.getTypeChecker(),
    identities: new Map(),
    keys: new Map(),
    symbols: new Map(),
    undeclared: [],
    wantMembers: new Set(),
    variances: new Map(),
  };
}
