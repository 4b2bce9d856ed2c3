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
  const [first = "", ...parts] = pattern.split("*");
  const last = parts.pop();
  if (last === undefined) return name === first;
  if (!name.startsWith(first)) return false;
  let position = first.length;
  for (const part of parts) {
    position = name.indexOf(part, position);
    if (position < 0) return false;
    position += part.length;
  }
  return name.length - position >= last.length && name.endsWith(last);
}
