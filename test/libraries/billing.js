// A library, and an application that imports it, injects it, extends it, uses its aspect and advises its beans.
import fs from "node:fs";
import path from "node:path";
import { build, fixture, temporaryFolder } from "../support/project.js";

export const NAME = "@acme/billing";

export const LINES = [
  "worker started",
  "audit low buy",
  "audit high #FILE",
  "[5 EUR]",
  "audit low buy",
  "declined 500",
  "refused",
  "worker stopped",
];

export function buildLibrary({
  files = fixture("billing-library"),
  manifest = { exports: "./dist/index.js" },
  ...settings
} = {}) {
  return build(files, {
    name: NAME,
    ...settings,
    manifest: { version: "1.0.0", files: ["dist"], peerDependencies: { weftly: "*" }, ...manifest },
    compilerOptions: { declaration: true, ...settings.compilerOptions },
  });
}

/** A new project folder in which a built library is installed. */
export function withInstalled(library, name = NAME, folder = temporaryFolder()) {
  const filter = (file) => !["src", "node_modules"].includes(path.relative(library, file));
  fs.cpSync(library, path.join(folder, "node_modules", name), { recursive: true, filter });
  return folder;
}
