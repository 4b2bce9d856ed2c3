import fs from "node:fs";
import path from "node:path";
import { repository } from "../../support/project.js";

/** The code blocks of a page, so that tests run what users read. A first line such as `// src/x.ts` names a block. */
export function blocksOf(page) {
  const text = fs.readFileSync(path.join(repository, page), "utf8");
  return [...text.matchAll(/^```(\w*)\n([^]*?)^```$/gm)].map(([, language, code]) => ({
    language,
    code,
    name: /^(?:\/\/|#) (\S+\.\w+)\b/.exec(code)?.[1],
  }));
}

/** The named blocks of a page, as files. */
export function filesOf(page, ...names) {
  const named = blocksOf(page).filter(({ name }) => name && (names.length === 0 || names.includes(name)));
  return Object.fromEntries(named.map(({ name, code }) => [name, code]));
}
