// The test runners, bundlers and package managers in test/hosts/tools, which `npm ci` at the root leaves out.
import fs from "node:fs";
import path from "node:path";
import { repository } from "../../support/project.js";
import { skip } from "./processes.js";

const modules = path.join(repository, "test/hosts/tools/node_modules");

/** The path of a file of those packages. Without them, the test is skipped. */
export function tool(test, file) {
  if (!fs.existsSync(modules)) skip(test, 'run "npm --prefix test/hosts/tools run setup" first.');
  return path.join(modules, file);
}

/** Bun ships its program in a package for each platform. */
export function bun(test) {
  const folder = tool(test, "@oven");
  return path.join(folder, fs.readdirSync(folder).sort()[0], "bin/bun");
}

export function pnpm(test) {
  const folder = tool(test, "@pnpm");
  return path.join(folder, fs.readdirSync(folder).sort()[0], "pnpm");
}

/** Declares a test that only `npm run test:hosts` runs, because it is slow and a shorter one covers the same code. */
export function itInFullMatrix(title, test) {
  if (process.env.WEFTLY_ALL_HOSTS) it(title, test);
}

/** The same for a whole suite. */
export function describeInFullMatrix(title, suite) {
  if (process.env.WEFTLY_ALL_HOSTS) describe(title, suite);
}
