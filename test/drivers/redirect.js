// Makes a process take its database libraries from the folder beside this file that WEFTLY_DRIVERS names.
import fs from "node:fs";
import { register } from "node:module";
import { isMainThread } from "node:worker_threads";

const manifest = new URL(`./${process.env.WEFTLY_DRIVERS}/package.json`, import.meta.url);
const packages = Object.keys(JSON.parse(fs.readFileSync(manifest, "utf8")).devDependencies);

// Node loads this same file again as the hook, on a thread of its own.
if (isMainThread) register(import.meta.url);

export function resolve(specifier, context, next) {
  const isListed = packages.some((name) => specifier === name || specifier.startsWith(`${name}/`));
  return next(specifier, isListed ? { ...context, parentURL: manifest.href } : context);
}
