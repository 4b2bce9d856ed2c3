import type TS from "typescript";
import { linesAbout } from "../../inspect/at-place.js";
import { printable } from "../../inspect/text/lines.js";
import type { Compiled } from "./compiled.js";
import { nodeAt } from "./node-at.js";

const MOST_LINES = 40;

/** What Weftly knows of the method or injection point that is declared, or used, at a position. In Markdown. */
export function hoverAt(compiled: Compiled, fileName: string, position: number): string | undefined {
  const { ts, program, pathOf } = compiled;
  const file = program.getSourceFile(fileName);
  const inspection = compiled.inspection();
  if (!file || !inspection) return undefined;
  const node = nodeAt(file, position);
  const declarations = ts.isMemberName(node) ? program.getTypeChecker().getSymbolAtLocation(node)?.declarations : [];
  const lines = (declarations ?? []).flatMap((declaration: TS.Declaration) => {
    const name = ts.getNameOfDeclaration(declaration);
    const source = declaration.getSourceFile();
    return name ? linesAbout(inspection, { file: pathOf(source.fileName), start: name.getStart(source) }) : [];
  });
  if (lines.length === 0) return undefined;
  const more = lines.length > MOST_LINES ? ['… "weftly explain" shows the rest'] : [];
  return ["```text", ...lines.slice(0, MOST_LINES).map(printable), ...more, "```"].join("\n");
}
