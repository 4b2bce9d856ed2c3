// Writes docs/reference/diagnostics.md from the catalogue. Run it with `npm run docs`.
import fs from "node:fs";
import path from "node:path";
import { catalogue } from "../dist/transformer/catalogue.js";

export const file = path.join(import.meta.dirname, "../docs/reference/diagnostics.md");

/** Each area has a hundred codes. */
const AREAS = {
  770: "Beans and wiring",
  771: "Aspects",
  772: "Transactions",
  773: "Builds and libraries",
  774: "Configuration and annotations",
  775: "Bean files",
  776: "Proxies",
  777: "Web, testing and hosts",
  778: "Caching, resilience, validation and tracing",
  779: "Background work",
};

const INTRODUCTION = `<!-- Made from transformer/messages/ by \`npm run docs\`. -->

# Diagnostics

Every error and warning that the build reports. An error fails the build. A warning fails it only with the plugin's
\`strict\` option: \`true\` for most, and \`"all"\` for the lenient ones too, which a correct program can have.
\`// weftly-ignore <id>\` above a line of TypeScript silences a warning there. What a running program throws
is under [Run-time errors](errors.md).`;

export function page() {
  const sections = [...new Set(catalogue.map(({ code }) => Math.floor(code / 100)))].flatMap((area) => [
    `## ${AREAS[area] ?? "Other"}`,
    ...catalogue
      .filter(({ code }) => Math.floor(code / 100) === area)
      .flatMap(({ code, id, severity, lenient, cause, fix }) => [
        `### TS${code} ${id}`,
        `${severity === "error" ? "Error" : lenient ? "Lenient warning" : "Warning"}. ${cause}`,
        `Fix: ${fix}`,
      ]),
  ]);
  return `${[INTRODUCTION, ...sections].join("\n\n")}\n`;
}

if (process.argv[1] === import.meta.filename) fs.writeFileSync(file, page());
