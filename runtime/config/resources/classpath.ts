import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

/** What the build knows about where a root's file stands. Every path is relative, with forward slashes. */
export interface RootLocation {
  /** The running module: its `import.meta.url`, its `__filename`, or both. A bundler may have spoilt either. */
  readonly module: string | undefined | readonly (string | undefined)[];
  /** The root's source file, from the source root. */
  readonly file: string;
  /** The source root, from the project's folder. */
  readonly sourceRoot: string;
  /** The source root, from the folder that the root's file is emitted to. */
  readonly fromOutput: string;
}

const withoutExtension = (file: string): string => file.replace(/\.[cm]?[jt]sx?$/, "");

function ancestors(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestors(parent)];
}

/** A package's name, then the folders in it that may hold its resources. */
export type LibraryLocation = readonly [name: string, ...folders: string[]];

/** A library's folders, if it is installed in or above one of `from`. */
export function libraryClasspath(from: readonly string[], [name, ...folders]: LibraryLocation): string[] {
  const guesses = from.flatMap(ancestors).map((above) => path.join(above, "node_modules", name));
  const installed = guesses.find((guess) => fs.existsSync(guess));
  return installed ? folders.map((folder) => path.join(installed, folder)) : [];
}

/** The folders that `classpath:` stands for: the source root if it is still there, then the output folder. */
export function classpathOf({ module, file, sourceRoot, fromOutput }: RootLocation): string[] {
  const names = [module].flat().map((name) => (name?.startsWith("file:") ? fileURLToPath(name) : name));
  // Some bundlers write the source's path in, which is gone once the bundle is deployed.
  const running = path.resolve(names.find((name) => name && fs.existsSync(name)) ?? process.argv[1] ?? "-");
  const folder = path.dirname(running);
  const mirrored = withoutExtension(running).endsWith(path.sep + path.normalize(withoutExtension(file)));
  // A bundle does not mirror the sources' folders, so resources stand beside it.
  const output = mirrored ? path.resolve(running, ...file.split("/").map(() => "..")) : folder;

  // A folder that merely has the right name could be another project's.
  const expected = path.resolve(folder, fromOutput);
  const guesses = [output, expected, ...ancestors(folder).map((above) => path.resolve(above, sourceRoot))];
  const source = guesses.find((guess) => fs.existsSync(path.join(guess, file)));
  return [...new Set(source ? [source, output] : mirrored ? [output, expected] : [output])];
}
