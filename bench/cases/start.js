// From the start of the process until every bean exists. The classes lie a hundred to a file.
import fs from "node:fs";
import path from "node:path";
import { bundled } from "../harness/bundles.js";
import { BY_HAND, eachContainer, layeredBeans } from "../harness/containers.js";
import { programsOf, range } from "../harness/programs.js";
import { atMost, compare, interleave, runProgram } from "../harness/rounds.js";

const PER_FILE = 100;
/** These go one call deeper for each bean, which overflows the default stack at 10,000. */
const RECURSIVE = ["NestJS", "typed-inject"];
const fileOf = (name) => Math.floor(Number(name.slice("Bean".length)) / PER_FILE);

function importsOf(names, own) {
  const files = [...new Set(names.map(fileOf))].filter((file) => file !== own);
  return files
    .map(
      (file) => `import { ${[...new Set(names.filter((name) => fileOf(name) === file))]} } from "./beans${file}.js";`,
    )
    .join("\n");
}

function program(container, beans) {
  const files = range(beans.length / PER_FILE).map((file) => {
    const own = beans.slice(file * PER_FILE, (file + 1) * PER_FILE);
    const imports = importsOf(
      own.flatMap(({ deps }) => deps),
      file,
    );
    return [
      `beans${file}.ts`,
      [container.header, imports, ...own.map((bean) => container.declare(bean, "singleton"))].join("\n"),
    ];
  });
  const last = beans.at(-1).name;
  const main = `${importsOf(container.needsNoList ? [last] : beans.map(({ name }) => name))}
    ${container.start(beans, "singleton")}
    ${container.isEager ? "" : beans.map(({ name }) => `${container.get(name)};`).join("\n")}
    const check = ${container.get(last)}.id;
    const value = performance.now() - ((globalThis as any).began ?? 0);
    console.log(JSON.stringify({ value, check }));`;
  return { ...Object.fromEntries(files), "main.ts": main };
}

const aheadOfPeers = {
  "ahead of every peer": ({ weftly, "hand-written": _, ...peers }) =>
    Object.values(peers).every(({ ratio }) => weftly.ratio < ratio),
};

function programsFor(count, only) {
  const beans = layeredBeans(count);
  return programsOf(
    `start/${count}`,
    only({ "hand-written": program(BY_HAND, beans), ...eachContainer((container) => program(container, beans)) }),
  );
}

const run = (file, name) => runProgram(file, { flags: RECURSIVE.includes(name) ? ["--stack-size=7000"] : [] });

/** A program that starts the clock and then imports the bundle, so that reading and compiling the bundle count. */
async function launcherOf(program) {
  const { file } = await bundled(program);
  const launcher = path.join(file, "../launch.js");
  fs.writeFileSync(launcher, `globalThis.began = performance.now();\nawait import("./${path.basename(file)}");\n`);
  return launcher;
}

/** The same without Node's own start and its search for modules, which bring every ratio closer to 1. */
export async function* bundledStart({ rounds, only }) {
  const launchers = {};
  for (const [name, file] of Object.entries(programsFor(1000, only))) launchers[name] = await launcherOf(file);
  const results = await interleave(launchers, rounds * 5, run);
  yield compare("Start of 1,000 beans, bundled, from the first import", "ms", results, atMost(1.5));
}

export async function* start({ rounds, only }) {
  for (const count of [100, 1000, 10_000]) {
    const results = await interleave(programsFor(count, only), count < 10_000 ? rounds * 5 : rounds, run);
    yield compare(`Cold start of ${count.toLocaleString("en")} beans`, "ms", results, {
      ...("NestJS" in results && aheadOfPeers),
      ...(count >= 1000 && atMost(1.3)),
    });
  }
}
