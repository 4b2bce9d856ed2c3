// An application depends on files that it never imports. Jest works out a file's dependencies only when that file
// changes, but resolves them on every run. So a root lists numbered slots, and the resolver fills them with the files
// that the project has at that moment.
import { isAmongTests } from "../live/strays.js";
import { nearestConfig, readConfig, withReferences } from "../tsconfig.js";

const SLOT = "weftly-scanned-file-";
/** The number of slots is a multiple of this, with at least this many to spare. */
const STEP = 200;
const RESOURCES = [".xml", ".properties", ".yaml", ".yml"];

function scannedFiles(folder: string): string[] {
  const configPath = nearestConfig(folder);
  if (!configPath) return [];
  return withReferences(readConfig(configPath)).flatMap(({ ts, fileNames, wildcardDirectories = {}, folder: root }) => [
    ...fileNames.filter((file) => !isAmongTests(file, root)),
    ...Object.keys(wildcardDirectories).flatMap((each) => ts.sys.readDirectory(each, RESOURCES)),
  ]);
}

export function slotsFor(folder: string): string[] {
  const length = (Math.ceil(scannedFiles(folder).length / STEP) + 1) * STEP;
  return Array.from({ length }, (_, index) => SLOT + index);
}

let current: { readonly folder: string; readonly files: readonly string[] } | undefined;

/**
 * The file in a slot, or `undefined` if `request` is no slot.
 * @throws for an empty slot, which Jest takes as a dependency that does not exist.
 */
export function scannedFile(request: string, folder: string): string | undefined {
  if (!request.startsWith(SLOT)) return undefined;
  const index = Number(request.slice(SLOT.length));
  // Jest resolves one root's slots in order.
  if (index === 0 || current?.folder !== folder) current = { folder, files: scannedFiles(folder) };
  const file = current.files[index];
  if (file) return file;
  throw new Error(`The project has only ${current.files.length} files.`);
}
