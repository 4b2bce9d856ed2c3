// Joins the core runtime into one file, because Node spends far longer finding a module than running it.
// Each module's own file only re-exports from that one, so there is a single copy however it is reached.
import { importsOf, resolve, specifierOf } from "./files.js";

const FOLDER = "dist/runtime/";
const JOINED = `${FOLDER}joined-core.js`;
const ENTRIES = [`${FOLDER}index.js`, `${FOLDER}internal.js`];
const CORE =
  /^dist\/runtime\/(application-context|(context|core|decorators|environment|features|text|weaving)\/.+)\.js$/;

/** The file that holds the code of a module below dist/runtime. */
export const fileWithCodeOf = (file) => (CORE.test(file) ? JOINED : file);

/** Points a module's named imports from the core at the joined file, past the re-exports. */
const withDirectImports = (file, text) =>
  text.replace(/^((?:import|export) \{[^}]*\} from )"(\..*)";$/gm, (line, head, from) =>
    CORE.test(resolve(file, from)) ? `${head}"${specifierOf(file, JOINED)}";` : line,
  );

async function join(modules) {
  const { rollup } = await import("rollup");
  const core = Object.keys(modules).filter((file) => CORE.test(file));
  const joined = core.map((file) => `export * from "${specifierOf(JOINED, file)}";`).join("\n");
  const inMemory = {
    name: "modules",
    resolveId(id, importer) {
      const file = importer ? resolve(importer, id) : id;
      if (file === JOINED || file in modules) return file;
      throw new Error(`${importer} imports ${id}, which is not a module of the core runtime.`);
    },
    load: (file) => (file === JOINED ? joined : modules[file]),
  };
  const bundle = await rollup({
    input: Object.fromEntries([JOINED, ...ENTRIES, ...core].map((file) => [file.slice(FOLDER.length, -3), file])),
    plugins: [inMemory],
    preserveEntrySignatures: "strict",
    treeshake: false,
    // Among these: two modules of the core export the same name.
    onwarn({ code, message }) {
      if (code !== "CIRCULAR_DEPENDENCY" && code !== "EMPTY_BUNDLE") throw new Error(message);
    },
  });
  const { output } = await bundle.generate({
    manualChunks: (file) => (ENTRIES.includes(file) ? undefined : "joined-core"),
    minifyInternalExports: false,
  });
  return Object.fromEntries(output.map(({ fileName, code }) => [FOLDER + fileName, code]));
}

/** All of `modules`, with the core's code moved into the joined file. */
export async function withJoinedCore({ step }, modules) {
  const reached = new Set(Object.keys(modules).filter((file) => CORE.test(file) || ENTRIES.includes(file)));
  for (const file of reached) importsOf(file, modules[file] ?? "", ".js").forEach((next) => reached.add(next));
  const inputs = Object.fromEntries(Object.entries(modules).filter(([file]) => reached.has(file)));
  const files = { ...modules, ...(await step("join the core", inputs, () => join(inputs))) };
  return Object.fromEntries(Object.entries(files).map(([file, text]) => [file, withDirectImports(file, text)]));
}
