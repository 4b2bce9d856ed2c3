import fs from "node:fs";
import path from "node:path";

/** Whether the nearest `package.json` above a file says `"type": "module"`. */
export function isInModulePackage(file: string): boolean {
  const folder = path.dirname(file);
  const manifest = path.join(folder, "package.json");
  if (!fs.existsSync(manifest)) return folder !== file && isInModulePackage(folder);
  return (JSON.parse(fs.readFileSync(manifest, "utf8").replace(/^\uFEFF/, "")) as { type?: unknown }).type === "module";
}
