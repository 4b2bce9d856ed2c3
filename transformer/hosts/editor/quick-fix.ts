// Adds a missing `@Component()`, and its import.
import path from "node:path";
import type TS from "typescript";
import { missingBean } from "../../messages/beans.js";
import type { Finding } from "../../messages/finding.js";
import { idleTransactionAnnotation } from "../../extensions/tx/messages.js";
import { failingLookup, unmanagedClass } from "../../messages/wiring.js";
import type { Place } from "../../model/place.js";
import { mentions } from "../../syntax/search.js";
import type { Compiled } from "./compiled.js";
import { nodeAt } from "./node-at.js";

export const FIXABLE_CODES = [missingBean, failingLookup, unmanagedClass, idleTransactionAnnotation].map(
  ({ entry }) => entry.code,
);

const insertion = (start: number, newText: string): TS.TextChange => ({ span: { start, length: 0 }, newText });

/** Where the finding proposes the decorator: at its near misses, or else in the class where it stands. */
function proposedPlaces({ id, at, message, related }: Finding): Place[] {
  const proposes = (text: string): boolean => text.includes("Add @Component()");
  if (id === missingBean.entry.id || id === failingLookup.entry.id) {
    return related.filter((each) => proposes(each.message)).map((each) => each.at);
  }
  return proposes(message) ? [at] : [];
}

/** How the file can name the decorator, and the edit that lets it. */
function importOf(ts: typeof TS, file: TS.SourceFile, newLine: string): { name: string; edits: TS.TextChange[] } {
  const imports = file.statements.filter(ts.isImportDeclaration);
  const bindings = imports
    .filter(
      ({ moduleSpecifier: from, importClause }) =>
        (from as TS.StringLiteral).text === "weftly" && !importClause?.isTypeOnly,
    )
    .flatMap(({ importClause }) => importClause?.namedBindings ?? []);
  const named = bindings.filter(ts.isNamedImports).flatMap(({ elements }) => elements);
  const present = named.find((each) => !each.isTypeOnly && (each.propertyName ?? each.name).text === "Component");
  if (present) return { name: present.name.text, edits: [] };
  const namespace = bindings.find(ts.isNamespaceImport);
  if (namespace) return { name: `${namespace.name.text}.Component`, edits: [] };

  // React and Angular have a `Component` too.
  const name = mentions(ts, file, "Component") ? "WeftlyComponent" : "Component";
  const specifier = name === "Component" ? name : `Component as ${name}`;
  const next = named.find((each) => each.isTypeOnly || each.name.text.toLowerCase() > "component");
  if (next) return { name, edits: [insertion(next.getStart(file), `${specifier}, `)] };
  if (named.length > 0) return { name, edits: [insertion(named.at(-1)!.end, `, ${specifier}`)] };

  const quote = imports[0]?.moduleSpecifier.getText(file)[0] ?? '"';
  const line = `import { ${specifier} } from ${quote}weftly${quote};`;
  if (imports[0]) return { name, edits: [insertion(imports[0].getStart(file), line + newLine)] };
  // Below a shebang, a header and "use strict", but above the first statement's doc comment.
  const first = file.statements.find(
    (each) => !ts.isExpressionStatement(each) || !ts.isStringLiteral(each.expression),
  )!;
  return { name, edits: [insertion(first.getStart(file, true), line + newLine + newLine)] };
}

function fixFor(ts: typeof TS, file: TS.SourceFile, declaration: TS.ClassDeclaration): TS.CodeFixAction {
  const newLine = file.text.includes("\r\n") ? "\r\n" : "\n";
  const { name, edits } = importOf(ts, file, newLine);
  // Decorators may stand before `export` or after it, but not on both sides.
  const start = (ts.getDecorators(declaration)?.[0] ?? declaration).getStart(file);
  const before = file.text.slice(file.text.slice(0, start).lastIndexOf("\n") + 1, start);
  const decorator = insertion(start, `@${name}()${before.trim() ? " " : newLine + before}`);
  // Editors disagree about the order of two edits at one position.
  const textChanges =
    edits[0]?.span.start === start ? [insertion(start, edits[0].newText + decorator.newText)] : [...edits, decorator];
  return {
    fixName: "weftlyAddComponent",
    description: `Add @Component() to ${declaration.name?.text ?? "the class"}`,
    changes: [{ fileName: file.fileName, textChanges }],
  };
}

export function fixesAt(
  { ts, program, folder, findings, pathOf }: Compiled,
  fileName: string,
  start: number,
  end: number,
  codes: readonly number[],
): TS.CodeFixAction[] {
  const classes = findings
    .filter(({ code, at }) => codes.includes(code) && at.file === pathOf(fileName))
    .filter(({ at }) => at.start <= end && start <= at.start + at.length)
    .flatMap(proposedPlaces)
    .flatMap((at) => {
      const file = program.getSourceFile(path.resolve(folder, at.file));
      const isEditable = file && !file.isDeclarationFile && !program.isSourceFileFromExternalLibrary(file);
      return (isEditable && ts.findAncestor(nodeAt(file, at.start), ts.isClassDeclaration)) || [];
    });
  return [...new Set(classes)].map((declaration) => fixFor(ts, declaration.getSourceFile(), declaration));
}
