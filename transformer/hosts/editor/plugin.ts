import type TS from "typescript";
import { announceFixes } from "../internals.js";
import { compilerFor } from "./compiled.js";
import { diagnosticsIn } from "./diagnostics.js";
import { hoverAt } from "./hover.js";
import { FIXABLE_CODES, fixesAt } from "./quick-fix.js";

function extend(ts: typeof TS, { languageService: service, project }: TS.server.PluginCreateInfo): TS.LanguageService {
  const compiled = compilerFor(ts, service, (line) => project.projectService.logger.info(`Weftly: ${line}`));

  /** Whatever goes wrong in our part, the editor still gets TypeScript's own answer. */
  function orElse<Answer>(theirs: Answer, ours: () => Answer): Answer {
    try {
      return ours();
    } catch (error) {
      if (error instanceof ts.OperationCanceledException) throw error;
      project.projectService.logger.info(`Weftly: ${(error as Error | undefined)?.stack ?? String(error)}`);
      return theirs;
    }
  }

  return {
    ...service,
    getSemanticDiagnostics(fileName, ...rest) {
      const theirs = service.getSemanticDiagnostics(fileName, ...rest);
      return orElse(theirs, () => [...theirs, ...diagnosticsIn(compiled(), fileName)]);
    },
    getQuickInfoAtPosition(fileName, position, ...rest) {
      const theirs = service.getQuickInfoAtPosition(fileName, position, ...rest);
      return orElse(theirs, () => {
        const text = theirs && hoverAt(compiled(), fileName, position);
        if (!text) return theirs;
        const { documentation = [] } = theirs;
        const ours = { kind: "text", text: documentation.length > 0 ? `\n\n${text}` : text };
        return { ...theirs, documentation: [...documentation, ours] };
      });
    },
    getCodeFixesAtPosition(fileName, start, end, codes, ...rest) {
      const theirs = service.getCodeFixesAtPosition(fileName, start, end, codes, ...rest);
      if (!codes.some((code) => FIXABLE_CODES.includes(code))) return theirs;
      return orElse(theirs, () => [...theirs, ...fixesAt(compiled(), fileName, start, end, codes)]);
    },
  };
}

/**
 * The language-service plugin: Weftly's diagnostics, hovers and quick fixes in the editor.
 * List it in a tsconfig's `compilerOptions.plugins` as `{ "name": "weftly/editor" }`.
 */
export default function editor({ typescript: ts }: { typescript: typeof TS }): TS.server.PluginModule {
  announceFixes(ts, FIXABLE_CODES);
  return { create: (info) => extend(ts, info) };
}
