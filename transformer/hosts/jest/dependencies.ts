// Jest's dependency extractor, by which watch mode and `--onlyChanged` choose the tests to run.
import path from "node:path";
import { version } from "../../own-package.js";
import { isInstalled, isTypeScript } from "../live/workspace.js";
import { slotsFor } from "./scanned-files.js";

const DECLARES_SCAN = /@(\w+\.)?(Application|ComponentScan|ImportResource|PropertySource)\b/;

/** A file's imports and, if it declares an application, the slots for the files that it may scan. */
export function extract(code: string, file: string, imports: (code: string) => Iterable<string>): Set<string> {
  const scans = isTypeScript(file) && !isInstalled(file) && DECLARES_SCAN.test(code);
  return new Set([...imports(code), ...(scans ? slotsFor(path.dirname(file)) : [])]);
}

/** Makes Jest extract everything again when the project has outgrown its slots. */
export function getCacheKey(): string {
  return `${version} ${slotsFor(process.cwd()).length}`;
}
