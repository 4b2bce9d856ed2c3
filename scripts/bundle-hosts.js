// Joins the transformer into a few files, for the same reason as the core. Each host's entry file is replaced.
// The other compiled files stay for the tests, and are left out of the package.
import fs from "node:fs";
import path from "node:path";
import { build } from "esbuild";
import { runtimeFileOf } from "./bundle-core.js";

const FOLDER = "dist/transformer";
/** Stands for dist/runtime until it is known which file an import ends up in. */
const RUNTIME = "weftly-runtime:";
const slashed = (file) => file.replaceAll("\\", "/");

export const isJoined = (file) => path.basename(file).startsWith("joined-");

/** A bean file's handler imports the runtime too, and must meet the same classes. */
const sharedRuntime = {
  name: "shared-runtime",
  setup({ onResolve }) {
    onResolve({ filter: /^(\.\.\/)+runtime\// }, ({ path: specifier }) => ({
      path: RUNTIME + runtimeFileOf(specifier.replace(/^(\.\.\/)+runtime\/|\.js$/g, "")),
      external: true,
      sideEffects: false,
    }));
  },
};

/** `entries` are compiled files below dist/transformer. `write` is given each file's path and text. */
export async function bundleHosts(entries, write) {
  const { outputFiles } = await build({
    entryPoints: entries.map((file) => path.relative("dist", file).replace(/\.js$/, ".ts")),
    outbase: "transformer",
    outdir: FOLDER,
    chunkNames: "joined-[hash]",
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    packages: "external",
    plugins: [sharedRuntime],
    write: false,
  });
  for (const { path: file, text } of outputFiles) {
    write(file, text.replaceAll(RUNTIME, `${slashed(path.relative(path.dirname(file), "dist/runtime"))}/`));
  }
  const shipped = outputFiles.map((file) => slashed(path.relative(FOLDER, file.path)));
  for (const name of fs.readdirSync(FOLDER)) {
    if (isJoined(name) && !shipped.includes(name)) fs.rmSync(path.join(FOLDER, name));
  }
  write(`${FOLDER}/.npmignore`, ["*.js", ...shipped.map((name) => `!/${name}`), ""].join("\n"));
}
