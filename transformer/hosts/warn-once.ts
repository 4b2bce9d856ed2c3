import fs from "node:fs";

const printed = new Set<string>();

/** Prints a project's findings once, though each of its files reports them. A thread's console would print too late. */
export function warnOnce(text: string): void {
  if (text && !printed.has(text)) fs.writeSync(2, `${text}\n`);
  printed.add(text);
}
