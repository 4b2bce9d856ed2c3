// The build holds files as objects from a path, written with `/` and relative to the checkout, to the file's text.
import fs from "node:fs";
import path from "node:path";

/** The files below the given folders, in order of their paths. */
export function readFolders(...folders) {
  const files = {};
  const visit = (folder) => {
    for (const entry of fs.readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const file = `${folder}/${entry.name}`;
      if (entry.isDirectory()) visit(file);
      else if (entry.isFile()) files[file] = fs.readFileSync(file, "utf8");
    }
  };
  folders.filter((folder) => fs.existsSync(folder)).forEach(visit);
  return files;
}

/** Makes `folder` hold exactly `files`. A file that is right already is not touched. */
export function writeFolder(folder, files) {
  const present = readFolders(folder);
  for (const file of Object.keys(present).filter((file) => !(file in files))) {
    fs.rmSync(file);
    let parent = path.dirname(file);
    for (; parent !== folder && fs.readdirSync(parent).length === 0; parent = path.dirname(parent))
      fs.rmdirSync(parent);
  }
  for (const [file, text] of Object.entries(files).filter(([file, text]) => present[file] !== text)) {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text);
  }
}

/** The file that a relative `specifier` in the file `from` names. */
export const resolve = (from, specifier) => path.posix.join(from, "..", specifier);

/** How the file `from` imports the file `to`. */
export const specifierOf = (from, to) =>
  `./${path.posix.relative(path.posix.dirname(from), to)}`.replace(/^\.\/\.\./, "..");

/** The modules that a file imports by a relative path, each with the given extension in place of `.js`. */
export const importsOf = (file, text, extension) =>
  [...text.matchAll(/(?:from |import\(?) ?"(\.\.?\/[^"]+)\.js"/g)].map(([, name]) => resolve(file, name) + extension);

/** The sources that `roots` lead to, by imports of values or of types, with the roots themselves. */
export function reachedFrom(roots, sources) {
  const reached = new Set(roots);
  for (const file of reached) importsOf(file, sources[file] ?? "", ".ts").forEach((next) => reached.add(next));
  return [...reached];
}

/** What esbuild made, as files. */
export const outputsOf = ({ outputFiles }) =>
  Object.fromEntries(outputFiles.map((file) => [path.relative(".", file.path).replaceAll("\\", "/"), file.text]));
