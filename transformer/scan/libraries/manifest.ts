import fs from "node:fs";

/** The package.json in a folder. It is empty if there is none to read. */
export function manifestIn(folder: string): Readonly<Record<string, unknown>> {
  try {
    const text = fs.readFileSync(`${folder}/package.json`, "utf8").replace(/^\uFEFF/, "");
    return { ...(JSON.parse(text) as object) };
  } catch {
    return {};
  }
}
