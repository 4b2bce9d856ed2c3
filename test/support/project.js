// Compiles small projects with the real compiler, in this process, and runs what they emit.
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "chai";
import { compile } from "../../dist/transformer/compile.js";
import { noteFindings } from "./reported.js";

const ts = createRequire(import.meta.url)("typescript");

export const repository = path.join(import.meta.dirname, "../..");

let scratch;

/** A new empty folder outside the checkout, from which `weftly` and the checkout's packages resolve. */
export function temporaryFolder() {
  if (!scratch) {
    scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "weftly-")));
    process.on("exit", () => fs.rmSync(scratch, { recursive: true, force: true }));
    fs.symlinkSync(path.join(repository, "node_modules"), path.join(scratch, "node_modules"), "junction");
    fs.mkdirSync(path.join(scratch, "projects/node_modules"), { recursive: true });
    fs.symlinkSync(repository, path.join(scratch, "projects/node_modules/weftly"), "junction");
  }
  return fs.mkdtempSync(path.join(scratch, "projects/p"));
}

export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), content);
  }
}

/** The files of a folder below `fixtures/`, as `build` takes them. */
export function fixture(name) {
  const folder = path.join(repository, "fixtures", name);
  const names = fs.readdirSync(folder, { recursive: true }).filter((n) => fs.statSync(path.join(folder, n)).isFile());
  return Object.fromEntries(names.map((file) => [file, fs.readFileSync(path.join(folder, file))]));
}

// Finding and parsing the standard library and the packages again for each project would take most of the time.
const remembered = new Map();

/** Makes a method of a host remember its answers about files outside the tests' folders, which do not change. */
function remember(host, method, variantOf = () => "") {
  const ask = host[method];
  host[method] = (name, ...rest) => {
    if (name.startsWith(scratch)) return ask(name, ...rest);
    const key = `${method} ${name} ${variantOf(...rest)}`;
    if (!remembered.has(key)) remembered.set(key, ask(name, ...rest));
    return remembered.get(key);
  };
}

export function hostFor(options, folder) {
  const host = ts.createCompilerHost(options);
  host.getCurrentDirectory = () => folder;
  // As tsc does.
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  for (const method of ["fileExists", "directoryExists", "realpath"]) remember(host, method);
  remember(host, "getSourceFile", (version) => `${version.languageVersion} ${version.impliedNodeFormat}`);
  return host;
}

/**
 * Writes `files` below `src/` of a new project and builds it, whatever it finds.
 * Options: `module` ("esm" or "cjs"), `decorators` ("standard" or "experimental"), `node` (load Node's types),
 * `compilerOptions`, `plugin` (Weftly's options), `name` (the package's) and `folder` (to build in).
 * `plain` emits the form that test runners use. `WEFTLY_PLAIN=1` makes that the default, to try any test in it.
 */
export function attempt(files, settings = {}) {
  const { module = "esm", decorators = "standard", node = false, name = "app" } = settings;
  const folder = settings.folder ?? temporaryFolder();
  const compilerOptions = {
    target: "ES2022",
    lib: ["ES2022", "ESNext.Disposable"],
    module: "NodeNext",
    types: node ? ["node"] : [],
    strict: true,
    skipLibCheck: true,
    rootDir: "src",
    outDir: "dist",
    experimentalDecorators: decorators === "experimental",
    plugins: [{ transform: "weftly/transformer", transformProgram: true, ...settings.plugin }],
    ...settings.compilerOptions,
  };
  const config = { compilerOptions, include: ["src"] };
  writeFiles(path.join(folder, "src"), files);
  writeFiles(folder, {
    "package.json": JSON.stringify({ name, type: module === "esm" ? "module" : "commonjs", ...settings.manifest }),
    "tsconfig.json": JSON.stringify(config),
  });
  const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, folder, {}, `${folder}/tsconfig.json`);
  const program = ts.createProgram(fileNames, options, hostFor(options, folder));
  const compilation = compile(ts, program, settings.plugin ?? {});
  noteFindings(compilation.findings);
  const typeErrors = fileNames
    .map((file) => program.getSourceFile(file))
    .flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)])
    .map((error) => ts.formatDiagnostic(error, ts.createCompilerHost(options)).trim());
  const { before } =
    (settings.plain ?? process.env.WEFTLY_PLAIN) ? compilation.plainTransformers : compilation.transformers;
  const transformers = { ...compilation.transformers, before };
  program.emit(undefined, undefined, undefined, false, transformers);
  const output = (file) => path.join(folder, "dist", file.replace(/\.([cm]?)ts$/, ".$1js"));
  return {
    folder,
    compilation,
    findings: compilation.findings,
    typeErrors,
    /** The JavaScript emitted for a source file. */
    emitted: (file) => fs.readFileSync(output(file), "utf8"),
    /** Imports what a source file was compiled to. */
    load: async (file = "app.ts") =>
      module === "esm" ? import(pathToFileURL(output(file))) : createRequire(import.meta.url)(output(file)),
  };
}

const describeFinding = ({ at, severity, id, message }) => `${at.file}:${at.line} ${severity}: ${id} ${message}`;

/** Like `attempt`, for a project that must build with no error. */
export function build(files, settings) {
  const project = attempt(files, settings);
  const errors = project.findings.filter(({ severity }) => severity === "error").map(describeFinding);
  if (errors.length + project.typeErrors.length > 0) throw new Error([...project.typeErrors, ...errors].join("\n"));
  return project;
}

/** Builds a project and asserts that its findings are those marked `// error: id` or `// warning: id`, line by line. */
export function expectFindings(files, settings) {
  const project = attempt(files, settings);
  const expected = Object.entries(files).flatMap(([file, content]) =>
    String(content)
      .split("\n")
      .flatMap((line, index) =>
        [...line.matchAll(/(?:\/\/|<!--) (error|warning): ([a-z-]+)/g)].map(
          ([, severity, id]) => `${path.posix.join("src", file)}:${index + 1} ${severity}: ${id}`,
        ),
      ),
  );
  const found = project.findings.map(({ at, severity, id }) => `${at.file}:${at.line} ${severity}: ${id}`);
  expect(project.typeErrors).to.deep.equal([]);
  expect(found, project.findings.map(describeFinding).join("\n")).to.have.members(expected);
  return project;
}
