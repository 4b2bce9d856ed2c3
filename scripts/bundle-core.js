// Joins the core runtime into one file, because Node spends far longer finding a module than running it.
// Each module's own file only re-exports from that one, so there is a single copy however it is reached.
import fs from "node:fs";
import path from "node:path";
import { transform } from "esbuild";
import { rollup } from "rollup";

const JOINED = "joined-core";
const ENTRIES = ["index", "internal"];
/** Paths below `runtime/`, without an extension. */
const CORE = /^(application-context|(core|decorators|environment|features|weaving)\/.+)$/;

/** The file below dist/runtime that holds a module's code. */
export const runtimeFileOf = (name) => `${CORE.test(name) ? JOINED : name}.js`;

const sourceOf = (name) => path.resolve("runtime", `${name}.ts`);
const nameOf = (file, folder) =>
  path
    .relative(folder, file)
    .replaceAll("\\", "/")
    .replace(/\.[jt]s$/, "");
const filesIn = (folder) => fs.readdirSync(folder, { recursive: true }).map((name) => path.join(folder, name));

/** Reads the TypeScript sources. Their compiled files are no use after the first build, having been replaced. */
const sources = (modules) => ({
  name: "sources",
  resolveId: (id, importer) => (importer ? path.resolve(importer, "..", id).replace(/\.js$/, ".ts") : id),
  async load(id) {
    if (id === sourceOf(JOINED)) return modules.map((name) => `export * from "./${name}.js";`).join("\n");
    const tsconfigRaw = { compilerOptions: { verbatimModuleSyntax: true } };
    const options = { loader: "ts", target: "es2022", sourcefile: id, tsconfigRaw };
    return (await transform(fs.readFileSync(id, "utf8"), options)).code;
  },
});

/** Points a compiled file's named imports from the core at the joined file, past the re-exports. */
function withDirectImports(file) {
  const joined = path.relative(path.dirname(file), `dist/runtime/${JOINED}.js`).replaceAll("\\", "/");
  return fs.readFileSync(file, "utf8").replace(/^((?:import|export) \{.*\} from )"(\..*)";$/gm, (line, head, from) => {
    const isCore = CORE.test(nameOf(path.join(file, "..", from), "dist/runtime"));
    return isCore ? `${head}"${joined.startsWith(".") ? "" : "./"}${joined}";` : line;
  });
}

/** Runs after the compiler. `write` is given each file's path and text. */
export async function bundleCore(write) {
  const modules = filesIn("runtime")
    .map((file) => nameOf(file, "runtime"))
    .filter((name) => CORE.test(name) && fs.existsSync(sourceOf(name)))
    .sort();
  const bundle = await rollup({
    input: Object.fromEntries([JOINED, ...ENTRIES, ...modules].map((name) => [name, sourceOf(name)])),
    plugins: [sources(modules)],
    preserveEntrySignatures: "strict",
    treeshake: false,
    // Among these: two modules of the core export the same name.
    onwarn({ code, message }) {
      if (code !== "CIRCULAR_DEPENDENCY" && code !== "EMPTY_BUNDLE") throw new Error(message);
    },
  });
  const { output } = await bundle.generate({
    manualChunks: (id) => (ENTRIES.some((name) => id === sourceOf(name)) ? undefined : JOINED),
    minifyInternalExports: false,
  });
  for (const { fileName, code } of output) write(path.join("dist/runtime", fileName), code);
  for (const file of [...filesIn("dist/runtime"), ...filesIn("dist/transformer")]) {
    if (file.endsWith(".js")) write(file, withDirectImports(file));
  }
}
