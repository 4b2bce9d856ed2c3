// The daily loop at 1,000 beans: a build on TypeScript 7, an edit under `weftly dev`, and a run of many test files.
import { execFileSync, spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import readline from "node:readline";
import { bench, range, times, WEFTLY, writeProject } from "../harness/programs.js";
import { atMost, compare, env, interleave, median } from "../harness/rounds.js";
import { beanSource, folderOf, sourcesOf, undecorated } from "./build.js";

const BEANS = 1000;
const EDITED = `src/${folderOf(400)}/service400.ts`;
const NATIVE = path.join(bench, "node_modules/typescript7");
const compilerOptions = { experimentalDecorators: true };

function secondsOf(folder, args, variables) {
  const start = performance.now();
  execFileSync(process.execPath, args, { cwd: folder, env: { ...env, ...variables } });
  return (performance.now() - start) / 1000;
}

/** A project whose own `typescript` is version 7. */
function nativeProject(name, plugin) {
  const folder = writeProject(`native/${name}`, sourcesOf(BEANS), { plugin, compilerOptions });
  fs.mkdirSync(path.join(folder, "node_modules"));
  fs.symlinkSync(NATIVE, path.join(folder, "node_modules/typescript"), "junction");
  return folder;
}

export async function* native({ rounds }) {
  const contenders = {
    "tsc 7": { folder: nativeProject("tsc", false), args: [path.join(NATIVE, "bin/tsc")] },
    weftly: { folder: nativeProject("weftly", true), args: [WEFTLY, "build"] },
  };
  const timed = ({ folder, args }) => ({
    value: secondsOf(folder, args),
    check: fs.readdirSync(path.join(folder, "dist"), { recursive: true }).length,
  });
  const clean = await interleave(contenders, rounds, (contender) => {
    for (const name of ["dist", "node_modules/.cache"])
      fs.rmSync(path.join(contender.folder, name), { recursive: true, force: true });
    return timed(contender);
  });
  yield compare("Build of 1,000 beans on TypeScript 7, type check included", "s", clean, atMost(5));
  let revision = 0;
  const edited = await interleave(contenders, rounds, (contender) => {
    fs.writeFileSync(path.join(contender.folder, EDITED), beanSource(400, ++revision));
    return timed(contender);
  });
  yield compare("The same after editing one body, in a new process", "s", edited, atMost(3));
}

const importOf = (index) => `import { Service${index} } from "./${folderOf(index)}/service${index}.js";`;
const serve = (bean) => `console.log((await ${bean}.find(0))[0]); setInterval(() => {}, 1000);`;

/** The time from saving a body to the program's new answer, over several edits. */
async function runWatcher({ folder, args, spell }) {
  const save = (revision) => fs.writeFileSync(path.join(folder, EDITED), spell(beanSource(400, revision)));
  save(0);
  const child = spawn(process.execPath, args, { cwd: folder, env, stdio: ["ignore", "pipe", "inherit"] });
  const lines = readline.createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const answered = async (revision) => {
    for (let line = await lines.next(); !line.done; line = await lines.next()) {
      if (line.value.endsWith(String(revision))) return;
    }
    throw new Error("The watcher stopped.");
  };
  try {
    await answered(0);
    const durations = [];
    for (const revision of [11, 222, 33, 444, 55]) {
      // A watcher needs a moment to begin watching what the program loaded.
      await new Promise((resolve) => setTimeout(resolve, 500));
      const start = performance.now();
      save(revision);
      await answered(revision);
      durations.push(performance.now() - start);
    }
    return { value: median(durations), check: 0 };
  } finally {
    child.kill();
  }
}

export async function* dev({ rounds }) {
  const argumentsOf = (index) => (index === 0 ? [] : [...new Set([Math.floor(index / 2), Math.floor(index / 3)])]);
  const byHand = writeProject(
    "dev/tsx",
    {
      ...Object.fromEntries(
        range(BEANS).map((index) => [`${folderOf(index)}/service${index}.ts`, undecorated(beanSource(index))]),
      ),
      "main.ts": `${times(BEANS, importOf)}
        ${times(BEANS, (index) => `const s${index} = new Service${index}(${argumentsOf(index).map((each) => `s${each}`)});`)}
        ${serve("s400")}`,
    },
    { plugin: false },
  );
  const main = `import { createContext } from "weftly"; import { App } from "./app.js"; ${importOf(400)}
    ${serve("(await createContext(App)).getBean(Service400)")}`;
  const woven = writeProject("dev/weftly", { ...sourcesOf(BEANS), "main.ts": main }, { compilerOptions });
  const tsx = path.join(bench, "node_modules/tsx/dist/cli.mjs");
  const contenders = {
    "tsx watch": { folder: byHand, args: [tsx, "watch", "--clear-screen=false", "src/main.ts"], spell: undecorated },
    weftly: { folder: woven, args: [WEFTLY, "dev", "src/main.ts"], spell: (text) => text },
  };
  const results = await interleave(contenders, Math.min(rounds, 3), runWatcher);
  yield compare("From saving a body to the new answer, at 1,000 beans", "ms", results, atMost(1.5));
}

export async function* testFiles({ rounds }) {
  const test = `import { test } from "node:test"; import { createContext } from "weftly"; import { App } from "./app.js";
    test("starts", async () => (await createContext(App)).close());`;
  const names = range(20).map((index) => `start${index}.test.ts`);
  const files = { ...sourcesOf(200), ...Object.fromEntries(names.map((name) => [name, test])) };
  const folder = writeProject("test-files", files, { compilerOptions });
  const cache = path.join(folder, ".cache");
  const args = ["--import", "weftly/register", "--test", ...names.map((name) => `src/${name}`)];
  const results = await interleave({ "each file compiles": "off", weftly: cache }, Math.min(rounds, 3), (setting) => {
    fs.rmSync(cache, { recursive: true, force: true });
    return { value: secondsOf(folder, args, { WEFTLY_CACHE: setting }), check: 0 };
  });
  yield compare("20 test files over 200 beans under node --test, from an empty cache", "s", results, {});
}
