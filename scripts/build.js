// Builds dist/. Each step turns sources into files in memory, and is redone only when what it reads has changed.
// Then dist/ is made to hold exactly those files, so nothing stale is left. `--verbose` names the steps that ran.
import fs from "node:fs";
import path from "node:path";
import { hashOf, openCache } from "./build/cache.js";
import { commonJsEntries } from "./build/commonjs.js";
import { withJoinedCore } from "./build/core.js";
import { declarations } from "./build/declarations.js";
import { readFolders, writeFolder } from "./build/files.js";
import { graphPage } from "./build/graph-page.js";
import { joinedHosts } from "./build/hosts.js";
import { modules } from "./build/modules.js";

process.chdir(path.join(import.meta.dirname, ".."));

/** The packages that shape the output. */
const TOOLS = ["typescript", "esbuild", "rollup", "@types/node", "@dagrejs/dagre"];

/** The files below transformer/hosts that Node or Jest is given by their path, and that no entry point imports. */
const LOADED_BY_PATH = ["loader/hooks", "dev/preload", "jest/transformer", "jest/resolver", "jest/dependencies"];

const read = (file) => fs.readFileSync(file, "utf8");
const readSources = () => ({ ...readFolders("runtime", "transformer"), "tsconfig.json": read("tsconfig.json") });

async function outputs(context, manifest) {
  const entries = Object.entries(manifest.exports).filter(([, entry]) => entry.require);
  const entryFiles = entries.map(([, entry]) => path.posix.normalize(entry.import));
  const hosts = [
    ...entryFiles.filter((file) => file.startsWith("dist/transformer/")),
    manifest.bin.weftly,
    ...LOADED_BY_PATH.map((name) => `dist/transformer/hosts/${name}.js`),
  ];
  const entrySources = entryFiles.map((file) => file.replace(/^dist\/(.*)\.js$/, "$1.ts"));
  const [compiled, joined, page, declared] = await Promise.all([
    modules(context).then((files) => withJoinedCore(context, files)),
    joinedHosts(context, hosts),
    graphPage(context),
    declarations(context, entrySources),
  ]);
  return { ...compiled, ...joined, ...page, ...declared, ...commonJsEntries(entries, declared) };
}

const manifest = JSON.parse(read("package.json"));
const sources = readSources();
const hashes = Object.fromEntries(Object.entries(sources).map(([file, text]) => [file, hashOf([file, text])]));
const versions = TOOLS.map((name) => JSON.parse(read(`node_modules/${name}/package.json`)).version);
const cache = openCache(".cache/build.json", hashOf([versions, readFolders("scripts/build"), hashes["tsconfig.json"]]));

try {
  writeFolder("dist", await outputs({ sources, hashes, step: cache.step }, manifest));
} catch (error) {
  console.error(error.message);
  process.exit(1);
}
fs.chmodSync(manifest.bin.weftly, 0o755);
// The bundler and the type checker read the disk themselves. After an edit in mid-build, their results fit no hash.
if (cache.redone.length > 0 && hashOf(readSources()) === hashOf(sources)) cache.save();
if (process.argv.includes("--verbose")) cache.redone.forEach((step) => console.log(step));
