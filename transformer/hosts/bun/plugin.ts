import { FileCompiler } from "../file-compiler/file-compiler.js";
import { withInlineMap } from "../live/source-map.js";
import { SetupError } from "../setup-error.js";
import { warnOnce } from "../warn-once.js";

type Load = (module: { path: string }) => { contents: string; loader: "js" | "jsx" };

interface Bun {
  plugin(plugin: { name: string; setup(build: { onLoad(options: { filter: RegExp }, load: Load): void }): void }): void;
}

/** Bun's runtime takes no "not mine" for an answer, so the filter must say exactly which files are Weftly's. */
const SOURCES = /^(?!.*[\\/]node_modules[\\/])(?!.*\.d\.[cm]?ts$).*\.(?:[cm]?ts|tsx)$/;

/** Makes Bun's runtime load TypeScript through Weftly. Bun resolves `./x.js` and `paths` itself. */
export function registerWithBun(): void {
  const { Bun: bun } = globalThis as { Bun?: Bun };
  if (!bun) throw new SetupError('weftly/bun needs Bun. On Node, run "node --import weftly/register" instead.');
  const compiler = new FileCompiler({ consumer: "bundler", plain: true }, process.env.WEFTLY_TSCONFIG || undefined);
  const load: Load = ({ path }) => {
    const { code, map, warnings } = compiler.compile(path);
    warnOnce(warnings);
    return { contents: withInlineMap(code, map), loader: path.endsWith("x") ? "jsx" : "js" };
  };
  bun.plugin({ name: "weftly", setup: (build) => build.onLoad({ filter: SOURCES }, load) });
}
