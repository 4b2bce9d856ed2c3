// Lists every public export with its signature, so that a change to one shows in review. Reads the built package.
// Run with `npm run api` to rewrite the list.
import fs from "node:fs";
import path from "node:path";
import { publicExports } from "./public-exports.js";

export const file = path.join(import.meta.dirname, "../test/public-api.txt");

const HEADER = "// Every public export and its signature. Written by `npm run api`, and checked by public-api.test.js.";

const signatureOf = ({ declarations }) => declarations.map(({ signature }) => signature).join("\n");

function lineOf(item) {
  const { name, home, isTypeOnly, declaredAs } = item;
  if (home) return `export ${name}, as in ${home}`;
  const renamed = declaredAs && declaredAs !== name ? `${name} = ` : "";
  return `export ${isTypeOnly ? "type only " : ""}${renamed}${signatureOf(item) || `${name}, from another package`}`;
}

export function list() {
  const entries = publicExports();
  const sections = entries.map(({ specifier, exports }) => [`// ---- ${specifier}`, ...exports.map(lineOf)].join("\n"));
  // A change to a type that no entry point exports breaks users too, if a public signature names it.
  const named = entries
    .flatMap(({ unexported }) => unexported)
    .map((item) => [`${item.name} ${signatureOf(item)}`, signatureOf(item)])
    .sort(([a], [b]) => (a < b ? -1 : a > b ? 1 : 0));
  const unexported = ["// ---- Not exported, but named above", ...named.map(([, signature]) => signature)];
  return `${[HEADER, ...sections, unexported.join("\n")].join("\n\n")}\n`;
}

if (process.argv[1] === import.meta.filename) fs.writeFileSync(file, list());
