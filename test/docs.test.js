// The TypeScript blocks of a page form one project, which must build. A first line `// src/x.ts` names a block's file.
import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { attempt, repository, temporaryFolder, writeFiles } from "./support/project.js";

const pages = ["README.md", ...fs.readdirSync(path.join(repository, "docs")).map((name) => `docs/${name}`)].filter(
  (page) => page.endsWith(".md"),
);
const read = (page) => fs.readFileSync(path.join(repository, page), "utf8");

function blocksOf(text) {
  return [...text.matchAll(/^( *)```(\w+)( experimental)?\n([^]*?)^\1```$/gm)].map(
    ([, , language, experimental, code], index) => ({
      language,
      experimental: !!experimental,
      name:
        /^\s*(?:\/\/|<!--|#) src\/(\S+?\.\w+)\b/.exec(code)?.[1] ??
        (language === "ts" ? `samples/${index}/sample.ts` : undefined),
      code: language === "xml" ? code.replace(/^<!--.*-->\n/, "") : code,
    }),
  );
}

function problemsOf(blocks, decorators) {
  const files = Object.fromEntries(blocks.filter(({ name }) => name).map(({ name, code }) => [name, code]));
  const folder = temporaryFolder();
  // Samples may import the drivers that only tests install.
  const drivers = path.join(repository, "test/drivers/node_modules");
  writeFiles(folder, { "src/.keep": "" });
  if (fs.existsSync(drivers)) fs.symlinkSync(drivers, path.join(folder, "node_modules"), "junction");
  const { typeErrors, findings } = attempt(files, {
    folder,
    decorators,
    node: true,
    compilerOptions: { noEmit: true },
  });
  const errors = findings.filter(({ severity }) => severity === "error");
  return [...typeErrors, ...errors.map(({ at, message }) => `${at.file}:${at.line} ${message}`)];
}

const anchorsOf = (text) =>
  [...text.matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, "")
      .replaceAll(" ", "-"),
  );

describe("the docs", () => {
  for (const page of pages) {
    const blocks = blocksOf(read(page));
    if (!blocks.some(({ language }) => language === "ts")) continue;
    it(`${page} has samples that build`, () => {
      const standard = blocks.filter(({ experimental }) => !experimental);
      expect(problemsOf(standard, "standard")).to.deep.equal([]);
      if (standard.length < blocks.length) expect(problemsOf(blocks, "experimental")).to.deep.equal([]);
    });
  }

  it("link only to files and headings that exist", () => {
    const broken = pages.flatMap((page) =>
      [
        ...read(page)
          .replace(/```[^]*?```|`[^`\n]*`/g, "")
          .matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g),
      ].flatMap(([link, file, anchor]) => {
        const target = file ? path.join(path.dirname(page), file) : page;
        const exists =
          fs.existsSync(path.join(repository, target)) && (!anchor || anchorsOf(read(target)).includes(anchor));
        return exists ? [] : `${page}: ${link}`;
      }),
    );
    expect(broken).to.deep.equal([]);
  });

  it("are all listed in the README", () => {
    expect(pages.filter((page) => page !== "README.md" && !read("README.md").includes(`(${page})`))).to.deep.equal([]);
  });
});
