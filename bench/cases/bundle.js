import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { BY_HAND, CONTAINERS, eachContainer, layeredBeans, oneFile, weftlyStart } from "../harness/containers.js";
import { programsOf } from "../harness/programs.js";
import { compare, interleave, runProgram } from "../harness/rounds.js";

// NestJS requires these only if they are installed.
const external = [
  "@nestjs/microservices",
  "@nestjs/websockets",
  "@nestjs/platform-express",
  "class-transformer",
  "class-validator",
];
// CommonJS packages in an ES bundle need `require` for Node's own modules.
const REQUIRE = 'import { createRequire as r } from "node:module"; globalThis.require = r(import.meta.url);';
const THIN = "weftly, look-ups only";

async function measure(program) {
  const outfile = program.replace(/\.js$/, ".bundle.js");
  const options = {
    entryPoints: [program],
    bundle: true,
    minify: true,
    format: "esm",
    platform: "node",
    mainFields: ["module", "main"],
    external,
    logLevel: "error",
  };
  await build({ ...options, outfile, banner: { js: REQUIRE } });
  const { outputFiles } = await build({ ...options, write: false });
  return { value: gzipSync(outputFiles[0].contents, { level: 9 }).length / 1000, check: runProgram(outfile).check };
}

export async function* bundle({ only }) {
  const beans = layeredBeans(2);
  const program = (container) =>
    `${oneFile(container, beans, "singleton")}\nconsole.log(JSON.stringify({ check: ${container.get("Bean1")}.id }));`;
  const thin = { ...CONTAINERS.weftly, start: () => weftlyStart("App") };
  const contenders = { "hand-written": program(BY_HAND), [THIN]: program(thin), ...eachContainer(program) };
  const programs = programsOf("bundle", only(contenders));
  const targets = {
    "at most 6 kB with look-ups only": (results) => results[THIN].value <= 6,
    "at most 6 kB with the whole context": ({ weftly }) => weftly.value <= 6,
  };
  yield {
    ...compare("Two beans, bundled, minified and gzipped", "kB", await interleave(programs, 1, measure), targets),
    isAbsolute: true,
  };
}
