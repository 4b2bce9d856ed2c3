import { gzipSync } from "node:zlib";
import { bundled } from "../harness/bundles.js";
import { BY_HAND, eachContainer, layeredBeans, oneFile } from "../harness/containers.js";
import { programsOf } from "../harness/programs.js";
import { compare, interleave, runProgram } from "../harness/rounds.js";

async function measure(program) {
  const { file, code } = await bundled(program);
  return { value: gzipSync(code, { level: 9 }).length / 1000, check: runProgram(file).check };
}

export async function* bundle({ only }) {
  const beans = layeredBeans(2);
  const program = (container) =>
    `${oneFile(container, beans, "singleton")}\nconsole.log(JSON.stringify({ check: ${container.get("Bean1")}.id }));`;
  const contenders = { "hand-written": program(BY_HAND), ...eachContainer(program) };
  const programs = programsOf("bundle", only(contenders));
  const targets = { "at most 10 kB": ({ weftly }) => weftly.value <= 10 };
  yield {
    ...compare("Two beans, bundled, minified and gzipped", "kB", await interleave(programs, 1, measure), targets),
    isAbsolute: true,
  };
}
