// Builds dist/. The code ships once, as ES modules. CommonJS users get their own declarations and one-line
// files that require() those modules, so a process that mixes both formats holds one copy of the runtime.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";

process.chdir(path.join(import.meta.dirname, ".."));

function write(file, text) {
  if (fs.existsSync(file) && fs.readFileSync(file, "utf8") === text) return;
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text);
}

function compile() {
  if (!fs.existsSync("dist")) fs.rmSync(".cache/build.tsbuildinfo", { force: true });
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, "-p", "tsconfig.build.json"], { stdio: "inherit" });
}

function mirrorDeclarations() {
  for (const folder of ["runtime", "transformer"]) {
    for (const name of fs.readdirSync(path.join("dist", folder), { recursive: true })) {
      const output = path.join(folder, name);
      const source = output.replace(/\.d\.ts$|\.js$/, ".ts");
      if (source === output) continue;
      if (!fs.existsSync(source)) {
        fs.rmSync(path.join("dist", output));
        fs.rmSync(path.join("dist/cjs", output), { force: true });
      } else if (name.endsWith(".d.ts")) {
        write(path.join("dist/cjs", output), fs.readFileSync(path.join("dist", output), "utf8"));
      }
    }
  }
}

function writeCommonJsEntries() {
  write("dist/cjs/package.json", '{ "type": "commonjs" }\n');
  for (const entry of Object.values(JSON.parse(fs.readFileSync("package.json", "utf8")).exports)) {
    if (!entry.require) continue;
    const module = path.posix.relative(path.posix.dirname(entry.require), entry.import);
    write(entry.require, `module.exports = require("${module}");\n`);
  }
}

compile();
mirrorDeclarations();
writeCommonJsEntries();
