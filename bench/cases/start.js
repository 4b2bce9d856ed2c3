// From the start of the process until every bean exists. The classes lie a hundred to a file.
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
    const value = performance.now();
    console.log(JSON.stringify({ value, check }));`;
  return { ...Object.fromEntries(files), "main.ts": main };
}

const aheadOfPeers = {
  "ahead of every peer": ({ weftly, "hand-written": _, ...peers }) =>
    Object.values(peers).every(({ ratio }) => weftly.ratio < ratio),
};

export async function* start({ rounds, only }) {
  for (const count of [100, 1000, 10_000]) {
    const beans = layeredBeans(count);
    const programs = programsOf(
      `start/${count}`,
      only({ "hand-written": program(BY_HAND, beans), ...eachContainer((container) => program(container, beans)) }),
    );
    const run = (file, name) => runProgram(file, { flags: RECURSIVE.includes(name) ? ["--stack-size=7000"] : [] });
    const results = await interleave(programs, count < 10_000 ? rounds * 5 : rounds, run);
    yield compare(`Cold start of ${count.toLocaleString("en")} beans`, "ms", results, {
      ...("NestJS" in results && aheadOfPeers),
      ...(count >= 1000 && atMost(1.3)),
    });
  }
}
