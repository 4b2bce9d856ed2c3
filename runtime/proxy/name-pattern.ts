import { wildcard } from "../core/wildcard.js";

/** One name or pattern, several separated by commas (as bean files write them), or a list. */
export type NameList = string | readonly string[];

export function namesIn(list: NameList | undefined): string[] {
  if (typeof list !== "string") return [...(list ?? [])];
  return list
    .split(",")
    .map((name) => name.trim())
    .filter(Boolean);
}

/** Whether `name` fits a pattern in which `*` stands for any text. */
export function fitsPattern(pattern: string, name: string): boolean {
  return wildcard(pattern)(name);
}
