// Writes docs/reference/api/, a page for each public entry point, from the doc comments. Run it with `npm run docs`.
import fs from "node:fs";
import path from "node:path";
import { publicExports } from "./public-exports.js";

export const folder = path.join(import.meta.dirname, "../docs/reference/api");

const NOTICE = "<!-- Made from the doc comments by `npm run docs`. -->";

/** The container's own types, which signatures name only where the parts of Weftly call each other. */
const INTERNAL = ["Container", "Entry", "Feature", "INSTALL", "LOAD"];

const INTERNAL_MEMBER = /^( *\/\*\*((?!\*\/)[^])*\*\/\n)?.*\[(INSTALL|LOAD)\].*\n/gm;

const fileOf = (specifier) => `${specifier.replace(/^weftly\//, "").replaceAll("/", "-")}.md`;
const linkTo = ({ name }) => `[${name}](#${name.toLowerCase()})`;
const alphabetically = (a, b) => a.name.localeCompare(b.name, "en");

/** Doc comments are Markdown already, but for their tags. Their samples are fragments, so they are not marked `ts`. */
function markdownOf(comment) {
  return comment
    .replace(/\{@link ([^}]+)\}/g, "`$1`")
    .replace(/^@example\b *\n?(?!\s*```)([^]*)/m, "\n```typescript\n$1\n```")
    .replace(/^@example\b/gm, "")
    .replace(/^@param (\S+)/gm, "\n`$1`:")
    .replace(/^@(returns|throws|deprecated|see)\b/gm, (_, tag) => `\n${tag[0].toUpperCase()}${tag.slice(1)}:`)
    .replace(/^```ts$/gm, "```typescript");
}

/** Overloads with no comment of their own share the block of the one before. */
function blocksOf({ declarations }) {
  const groups = [];
  for (const { comment, withMemberComments } of declarations) {
    if (comment || !groups.length) groups.push({ comment, code: [] });
    groups.at(-1).code.push(withMemberComments.replace(INTERNAL_MEMBER, ""));
  }
  return groups.flatMap(({ comment, code }) => [markdownOf(comment), `\`\`\`typescript\n${code.join("\n")}\n\`\`\``]);
}

/** Links to the types on the same page that a class or an interface extends. */
function basesOf({ declarations }, neighbours) {
  const [, heritage = ""] =
    /^(?:abstract )?(?:class|interface) \w+(?:<.*>)? extends (.*?)(?: implements .*)? \{/.exec(
      declarations[0].signature,
    ) ?? [];
  const names = heritage.replace(/<.*?>/g, "").split(", ");
  const links = neighbours.filter(({ name }) => names.includes(name)).map(linkTo);
  return links.length > 0 && `It also has the members of ${links.join(" and ")}.`;
}

function sectionOf(item, neighbours) {
  const { name, home, isTypeOnly } = item;
  if (home) return [`## ${name}`, `The same as in [\`${home}\`](${fileOf(home)}).`];
  if (!item.declarations.length) return [`## ${name}`, "From another package."];
  return [`## ${name}`, ...blocksOf(item), basesOf(item, neighbours), isTypeOnly && "Only its type is exported."];
}

function pageOf({ specifier, exports, unexported }) {
  const sorted = exports.toSorted(alphabetically);
  const named = unexported.toSorted(alphabetically).flatMap((item) => [`### ${item.name}`, ...blocksOf(item)]);
  return [
    `# \`${specifier}\``,
    exports.length
      ? ""
      : "This entry point exports nothing. It is loaded for its effect: see [Setting up](../../setup.md).",
    sorted.length > 5 && sorted.map(linkTo).join(" · "),
    ...sorted.flatMap((item) => sectionOf(item, [...sorted, ...unexported])),
    ...(named.length ? ["## Named above, but not exported", ...named] : []),
  ];
}

function indexOf(entries) {
  const rows = entries.map(({ specifier, exports }) => {
    const names = exports.toSorted(alphabetically).map(({ name }) => `\`${name}\``);
    const summary = names.length > 12 ? `${names.length} names` : names.join(", ") || "Nothing";
    return `| [\`${specifier}\`](${fileOf(specifier)}) | ${summary} |`;
  });
  return [
    "# API",
    "Every public entry point, with the signature and the doc comment of each export. The `internal` entry points are only for emitted code.",
    ["| Import | Exports |", "| --- | --- |", ...rows].join("\n"),
  ];
}

/** The text of each page, by its file's name. */
export function pages() {
  const entries = publicExports({ opaque: INTERNAL });
  const parts = [["README.md", indexOf(entries)], ...entries.map((entry) => [fileOf(entry.specifier), pageOf(entry)])];
  return Object.fromEntries(
    parts.map(([name, blocks]) => [name, `${[NOTICE, ...blocks].filter(Boolean).join("\n\n")}\n`]),
  );
}

if (process.argv[1] === import.meta.filename) {
  const texts = pages();
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries(texts)) fs.writeFileSync(path.join(folder, name), text);
}
