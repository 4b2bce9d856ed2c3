import path from "node:path";
import type TS from "typescript";
import type { Finding, Related } from "../../messages/finding.js";
import { placeText, type Place } from "../../model/place.js";
import { stringsOf } from "../../model/values.js";
import { isUnresolvedName, toDiagnostic } from "../diagnostics.js";
import type { Compiled } from "./compiled.js";

/** An editor asks only about source files, so a fault in any other is shown where that file comes in. */
function standInsFor({ compilation }: Compiled, { at }: Finding, file: TS.SourceFile, own: string): Place[] {
  if (!compilation) {
    const start = file.text.search(/["']weftly["']/);
    return start < 0 ? [] : [{ file: own, start, length: '"weftly"'.length, line: 1, column: 1 }];
  }
  const imports = compilation.model.files
    .flatMap(({ decorations }) => decorations)
    .flatMap(({ use }) => (use.name === "ImportResource" && at.file.endsWith(".xml") ? use : []));
  const naming = imports.filter(({ args }) => stringsOf(...args).some((text) => text.endsWith(path.basename(at.file))));
  const roots = compilation.graph.applications.map(({ root }) => root);
  return ([naming, imports].find(({ length }) => length > 0) ?? roots).map((each) => each.at);
}

export function diagnosticsIn(compiled: Compiled, fileName: string): TS.Diagnostic[] {
  const { ts, program, folder, findings, pathOf } = compiled;
  const file = program.getSourceFile(fileName);
  // As in a build, the compiler's errors come first: half-typed code would only give us noise.
  if (!file || program.getSyntacticDiagnostics(file).length > 0) return [];
  const own = pathOf(file.fileName);
  const shown = findings.flatMap((finding): Finding[] => {
    const { at, message, related } = finding;
    const source = program.getSourceFile(path.resolve(folder, at.file));
    if (source && !source.isDeclarationFile) return source === file ? [finding] : [];
    const moved = {
      message: `${placeText(at)}: ${message}`,
      related: [{ at, message: "The fault is here." }, ...related],
    };
    return standInsFor(compiled, finding, file, own)
      .filter((place) => place.file === own)
      .map((place) => ({ ...finding, ...moved, at: place }));
  });
  if (shown.length === 0 || program.getSemanticDiagnostics(file).some(isUnresolvedName)) return [];
  // A library seldom ships the sources that its places name.
  const canOpen = ({ at }: Related): boolean =>
    !!program.getSourceFile(path.resolve(folder, at.file)) || ts.sys.fileExists(path.resolve(folder, at.file));
  return shown.map((each) =>
    toDiagnostic(ts, program, folder, { ...each, related: each.related.filter(canOpen) }, "apart"),
  );
}
