import type { Scanner } from "./scanner.js";

export function libraryModuleOf(
  _scanner: Scanner,
  _path: string,
  _text: string,
): { id: string; folders: readonly string[] } | undefined {
  return undefined;
}
