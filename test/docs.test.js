// The `ts` blocks of a guide and its reference page form one project, which must build. A first line `// src/x.ts` names
// a block's file. A `typescript` block is a fragment, and is not built.
import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import * as api from "../scripts/api-pages.js";
import { attempt, repository, temporaryFolder, writeFiles } from "./support/project.js";

const pagesIn = (folder) =>
  fs
    .readdirSync(path.join(repository, folder))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `${folder}/${name}`);
const [topPages, referencePages, apiPages] = ["docs", "docs/reference", "docs/reference/api"].map(pagesIn);
const guides = topPages.filter((page) => !["docs/architecture.md", "docs/performance.md"].includes(page));
const pages = ["README.md", "CONTRIBUTING.md", "examples/bank/README.md", ...topPages, ...referencePages, ...apiPages];
const read = (page) => fs.readFileSync(path.join(repository, page), "utf8");

function blocksOf(text) {
  return [...text.matchAll(/^( *)```(\w+)( experimental)?\n([^]*?)^\1```$/gm)].map(
    ([, , language, experimental, code], index) => ({
      language,
      experimental: !!experimental,
      name:
        /^\s*(?:\/\/|<!--|#) src\/(\S+\.\w+)\b/.exec(code)?.[1] ??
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
  return [...typeErrors, ...findings.map(({ at, message }) => `${at.file}:${at.line} ${message}`)];
}

const anchorsOf = (text) =>
  [...text.matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, "")
      .replaceAll(" ", "-"),
  );

describe("the docs", () => {
  // The tutorial has a test of its own, as its files change from step to step.
  const written = ["README.md", ...topPages, ...referencePages].filter((page) => page !== "docs/tutorial.md");
  for (const name of new Set(written.map((page) => page.replace("reference/", "")))) {
    const together = written.filter((page) => page.replace("reference/", "") === name);
    const blocks = blocksOf(together.map(read).join("\n"));
    if (!blocks.some(({ language }) => language === "ts")) continue;
    it(`have samples that build in ${together.join(" and ")}`, () => {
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
    const listed = [...topPages, ...referencePages, "docs/reference/api/README.md"];
    expect(listed.filter((page) => !read("README.md").includes(`(${page})`))).to.deep.equal([]);
  });

  it("keep each guide under 1,500 words, its samples included", () => {
    const lengths = guides.map((page) => [page, read(page).match(/\S*[\p{L}\d]\S*/gu).length]);
    expect(
      lengths.filter(([, words]) => words >= 1500),
      "Move edge cases to docs/reference/",
    ).to.deep.equal([]);
  });

  it("show the API as the doc comments have it now", () => {
    const made = api.pages();
    const names = new Set([...Object.keys(made), ...apiPages.map((page) => path.basename(page))]);
    const isCurrent = (name) =>
      apiPages.includes(`docs/reference/api/${name}`) && read(`docs/reference/api/${name}`) === made[name];
    expect(
      [...names].filter((name) => !isCurrent(name)),
      "Run `npm run docs`",
    ).to.deep.equal([]);
  });

  it("explain every error class that is exported", () => {
    const classes = apiPages.flatMap((page) => [...read(page).matchAll(/^## (\w+Error)\n(?:(?!^## )[^])*?^class /gm)]);
    expect(classes).to.have.length.above(20);
    const errors = read("docs/reference/errors.md");
    expect(classes.map(([, name]) => name).filter((name) => !errors.includes(`\`${name}\``))).to.deep.equal([]);
  });
});
