// `npm test` loads this into mocha. It fails the run unless the tests saw every diagnostic reported.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { catalogue } from "../../dist/transformer/catalogue.js";
import { REPORTED_FILE } from "./reported.js";

const runsSomeTests = process.argv.some((argument) => /^(-[gfb]|--(f?grep|bail)(=.*)?)$/.test(argument));

export function mochaGlobalSetup() {
  // Mocha starts its workers after this, so they inherit the variable.
  process.env[REPORTED_FILE] = path.join(fs.mkdtempSync(path.join(os.tmpdir(), "weftly-")), "reported");
  fs.writeFileSync(process.env[REPORTED_FILE], "");
}

export function mochaGlobalTeardown() {
  const file = process.env[REPORTED_FILE];
  const reported = new Set(fs.readFileSync(file, "utf8").split("\n"));
  fs.rmSync(path.dirname(file), { recursive: true });
  const unseen = catalogue.filter(({ code }) => !reported.has(String(code))).map(({ id }) => id);
  if (unseen.length === 0 || runsSomeTests) return;
  throw new Error(
    `No test saw these diagnostics reported: ${unseen.join(", ")}.\n` +
      "Add a test for each. One that runs a compiler in its own way tells test/support/reported.js what it saw.",
  );
}
