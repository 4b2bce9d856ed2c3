import { wildcard } from "../text/wildcard.js";

/** One name or pattern, several separated by commas (as bean files write them), or a list. */
export type NameList = string | readonly string[];

export function namesIn(list: NameList | undefined): string[] {
  const names = typeof list === "string" ? list.split(",") : (list ?? []);
  // A bean file may lay a value out over several lines.
  return names.map((name) => name.trim()).filter(Boolean);
}

/** Whether `name` fits a pattern in which `*` stands for any text. */
export function fitsPattern(pattern: string, name: string): boolean {
  return wildcard(pattern)(name);
}
