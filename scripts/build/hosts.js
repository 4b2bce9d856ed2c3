// Joins the transformer into a few files, for the same reason as the core. Each host's entry file is replaced.
// The other compiled files stay for the tests, and are left out of the package.
import path from "node:path";
import { fileWithCodeOf } from "./core.js";
import { outputsOf } from "./files.js";

const FOLDER = "dist/transformer";
/** Stands for dist/ until it is known which file an import ends up in. */
const DIST = "weftly-dist:";

/** A bean file's handler imports the runtime too, and must meet the same classes. */
const sharedRuntime = {
  name: "shared-runtime",
  setup({ onResolve }) {
    onResolve({ filter: /^(\.\.\/)+runtime\// }, ({ path: specifier }) => ({
      path: fileWithCodeOf(specifier.replace(/^(\.\.\/)+/, "dist/")).replace("dist/", DIST),
      external: true,
      sideEffects: false,
    }));
  },
};

async function join(entries) {
  const { build } = await import("esbuild");
  const outputs = outputsOf(
    await build({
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
      logLevel: "silent",
      write: false,
    }),
  );
  const files = Object.entries(outputs).map(([file, text]) => [
    file,
    text.replaceAll(DIST, `${path.posix.relative(path.posix.dirname(file), "dist")}/`),
  ]);
  const shipped = Object.keys(outputs).map((file) => `!${file.slice(FOLDER.length)}`);
  return { ...Object.fromEntries(files), [`${FOLDER}/.npmignore`]: ["*.js", ...shipped, ""].join("\n") };
}

/** `entries` are compiled files below dist/transformer. */
export function joinedHosts({ hashes, step }, entries) {
  const read = Object.entries(hashes).filter(([file]) => !file.startsWith("runtime/"));
  return step("join the hosts", [entries, read], () => join(entries));
}
