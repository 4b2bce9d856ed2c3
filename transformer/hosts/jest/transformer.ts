// Jest's code transformer. A file's output depends on aspects that it never imports, so its key in Jest's cache is
// made from the woven text, and not from the source.
import { createHash } from "node:crypto";
import { version } from "../../own-package.js";
import type { SourceMap } from "../live/source-map.js";
import { warnOnce } from "../warn-once.js";
import { transpileAlone } from "./commonjs.js";
import { compilers } from "./compilers.js";

interface TransformOptions {
  readonly config: { readonly rootDir: string };
  readonly configString: string;
  readonly instrument: boolean;
  readonly supportsStaticESM?: boolean;
}

interface Transformed {
  readonly code: string;
  readonly map?: SourceMap;
}

interface Transformer {
  getCacheKey(text: string, file: string, options: TransformOptions): string;
  process(text: string, file: string, options: TransformOptions): Transformed;
}

const formatOf = ({ supportsStaticESM }: TransformOptions): "module" | "commonjs" =>
  supportsStaticESM ? "module" : "commonjs";

function woven(file: string, options: TransformOptions): Transformed | undefined {
  const compiler = compilers()[formatOf(options)];
  if (!compiler.handles(file)) return undefined;
  const { code, map, warnings } = compiler.compile(file);
  warnOnce(warnings);
  return { code, map };
}

function unwoven(text: string, file: string, options: TransformOptions): Transformed {
  if (/\.d\.[cm]?ts$/.test(file)) return { code: "" };
  const format = formatOf(options);
  const runsAsItIs = /\.[cm]?js$/.test(file) && (format === "module" || !/\b(import|export|jest)\b/.test(text));
  return { code: runsAsItIs ? text : transpileAlone(file, text, format, options.config.rootDir) };
}

let revision = 0;

/** Jest calls this for each run and for each test file, which are the moments to look at the disk again. */
export function createTransformer(settings: { revision?: number } = {}): Transformer {
  const stale = Object.values(compilers()).flatMap((compiler) => compiler.refresh());
  // A process also keeps outputs in memory, by the source's time alone, for as long as its configuration is the same.
  // These settings are part of that configuration, so changing them makes watch mode ask again.
  if (stale.length > 0) revision++;
  if (revision > 0) settings.revision = revision;
  return {
    getCacheKey(text, file, options) {
      const { instrument, configString } = options;
      const configuration = instrument && configString.replace(/"revision":\d+/, "");
      const parts = [version, file, formatOf(options), configuration, woven(file, options) ?? text];
      return createHash("sha256").update(JSON.stringify(parts)).digest("hex").slice(0, 32);
    },
    process: (text, file, options) => woven(file, options) ?? unwoven(text, file, options),
  };
}
