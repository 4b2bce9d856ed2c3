// Puts Weftly's preset in the place of whatever compiled TypeScript for Jest.
import fs from "node:fs";
import path from "node:path";
import type { JSONPath } from "jsonc-parser";
import { JsonFile } from "./json-file.js";
import { isListed, scriptsOf } from "./set-up-scripts.js";
import { TextFile } from "./text-file.js";

const PRESET = "weftly";
const REPLACED = /^(ts-jest|@swc\/jest)\b/;
const TS_JEST_PRESET = /(\bpreset["']?\s*:\s*)(["'])ts-jest[^"']*\2/;
/** A `transform` whose only entry is one that the preset replaces. */
const ONLY_TRANSFORM = /\btransform\s*:\s*\{\s*(["'])[^"'\n]*\1\s*:\s*(["'])(?:ts-jest|@swc\/jest)\2,?\s*\}/;

/** Returns what it could not do itself. `keys` lead to the configuration inside the file. */
function setUpJson(file: JsonFile, keys: JSONPath): string[] {
  const name = path.relative(process.cwd(), file.path);
  const preset = file.get(...keys, "preset");
  if (preset !== undefined && preset !== PRESET && !REPLACED.test(String(preset))) {
    return [
      `In ${name}, Jest has the preset ${JSON.stringify(preset)}. Merge it with "weftly/jest-preset" in a jest.config.js.`,
    ];
  }
  if (preset !== PRESET) file.set([...keys, "preset"], PRESET, `set Jest's preset to "${PRESET}"`);
  const steps: string[] = [];
  const transforms = Object.entries(file.get(...keys, "transform") ?? {});
  const transformerOf = (entry: unknown): string => String([entry].flat()[0]);
  const kept = transforms.filter(([, entry]) => !REPLACED.test(transformerOf(entry)));
  if (kept.length < transforms.length) {
    const value = kept.length > 0 ? Object.fromEntries(kept) : undefined;
    file.set([...keys, "transform"], value, "removed the Jest transform that the preset replaces");
  }
  for (const [pattern, entry] of kept) {
    if (/\bts|\(t\|j\)s|\[[jt]{2}\]s/.test(pattern))
      steps.push(`In ${name}, keep ${transformerOf(entry)} from transforming TypeScript.`);
  }
  if (file.get(...keys, "resolver"))
    steps.push(`In ${name}, remove Jest's "resolver", which would replace the preset's.`);
  return steps;
}

/** A configuration that is code is changed only where that takes one setting. */
function setUpScript(file: TextFile): string[] {
  if (/["']weftly(\/jest-preset)?["']/.test(file.text)) return [];
  const replaced = /\bpreset\b/.test(file.text)
    ? file.text.replace(TS_JEST_PRESET, `$1$2${PRESET}$2`)
    : file.text.replace(ONLY_TRANSFORM, `preset: $2${PRESET}$2`);
  if (replaced === file.text || /\b(transform|resolver)\b/.test(replaced.replace(/\/\*[^]*?\*\/|^\s*\/\/.*/gm, ""))) {
    return [`In ${path.basename(file.path)}, set preset: "${PRESET}", and remove any transform of TypeScript.`];
  }
  file.replace(replaced, `set Jest's preset to "${PRESET}"`);
  return [];
}

function configFilesOf(manifest: JsonFile): string[] {
  const folder = path.dirname(manifest.path);
  const named = scriptsOf(manifest).flatMap(([, script]) =>
    [...script.matchAll(/\bjest\b[^&|;]*? (?:--config|-c)[ =]["']?([^\s"']+)/g)].map(([, file]) => file!),
  );
  const found = fs.readdirSync(folder).filter((name) => /^jest\.config\.([cm]?[jt]s|json)$/.test(name));
  return [...new Set([...found, ...named].map((name) => path.resolve(folder, name)))].filter((file) =>
    fs.existsSync(file),
  );
}

export function setUpJest(manifest: JsonFile): { files: TextFile[]; steps: string[] } {
  const files = configFilesOf(manifest).map((file) =>
    file.endsWith(".json") ? new JsonFile(file) : new TextFile(file),
  );
  const steps = files.flatMap((file) => (file instanceof JsonFile ? setUpJson(file, []) : setUpScript(file)));
  const hasMainFile = files.some((file) => path.basename(file.path).startsWith("jest.config."));
  const own = manifest.get("jest");
  if (typeof own === "object" || (own === undefined && isListed(manifest, "jest") && !hasMainFile))
    steps.push(...setUpJson(manifest, ["jest"]));
  return { files, steps };
}
