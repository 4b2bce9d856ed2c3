// What Weftly writes and holds for input that needs little of it.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { programsOf, range, times, TSC, WEFTLY, writeProject } from "../harness/programs.js";
import { compare, env, interleave } from "../harness/rounds.js";
import { beanSource, folderOf, undecorated } from "./build.js";

function declarationSize({ compiler, folder }) {
  execFileSync(process.execPath, [...compiler, "-p", folder], { env, stdio: ["ignore", "inherit", "inherit"] });
  const output = path.join(folder, "dist");
  const files = fs.readdirSync(output, { recursive: true }).filter((name) => name.endsWith(".d.ts"));
  const bytes = files.reduce((total, name) => total + fs.statSync(path.join(output, name)).size, 0);
  return { value: bytes / 1000, check: files.length };
}

export async function* metadata() {
  const files = Object.fromEntries(
    range(200).map((n) => [`${folderOf(n)}/service${n}.ts`, undecorated(beanSource(n))]),
  );
  const compilerOptions = { declaration: true };
  const contenders = {
    tsc: { compiler: [TSC], folder: writeProject("metadata/tsc", files, { plugin: false, compilerOptions }) },
    weftly: { compiler: [WEFTLY, "build"], folder: writeProject("metadata/weftly", files, { compilerOptions }) },
  };
  const results = await interleave(contenders, 1, declarationSize);
  yield compare("Declarations of 200 files with no annotations, with their metadata", "kB", results, {});
}

export async function* settingsFile({ rounds }) {
  const KEY = "shop.article199999.description";
  const report = (value) =>
    `const check = ${value};
    console.log(JSON.stringify({ value: process.resourceUsage().maxRSS / 1024, check }));`;
  const programs = programsOf("settings-file", {
    "a Map, filled by hand": `import fs from "node:fs";
      const lines = fs.readFileSync("large.properties", "utf8").split("\\n");
      const settings = new Map(lines.map((line) => line.split("=") as [string, string]));
      ${report(`settings.get("${KEY}")`)}`,
    weftly: `import { Application, createContext, PropertySource } from "weftly";
      @Application() @PropertySource("file:large.properties") class App {}
      ${report(`(await createContext(App)).environment.getProperty("${KEY}")`)}`,
  });
  const text = times(200_000, (n) => `shop.article${n}.description=The article with the number ${n}`);
  const folder = path.join(programs.weftly, "../../..");
  fs.writeFileSync(path.join(folder, "large.properties"), text);
  const run = (program) => JSON.parse(execFileSync(process.execPath, [program], { cwd: folder, env }));
  const results = await interleave(programs, Math.min(rounds, 3), run);
  yield compare(`Peak memory with a .properties file of ${Math.round(text.length / 1e6)} MB`, "MB", results, {});
}
