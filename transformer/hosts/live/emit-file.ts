import type TS from "typescript";
import { onlyJavaScript } from "../internals.js";
import type { Consumer } from "./emit-options.js";
import type { Snapshot } from "./snapshot.js";
import type { SourceMap } from "./source-map.js";

/** How a host wants its code. */
export interface OutputForm {
  readonly consumer: Consumer;
  /** Advice runs as it is written, with a real join point, which debuggers and coverage tools can follow. */
  readonly plain?: boolean;
  /** The host's own changes to the finished JavaScript. `name` tells its output from that of other hosts. */
  readonly finish?: { readonly name: string; transformers(ts: typeof TS): TS.TransformerFactory<TS.SourceFile>[] };
}

export interface Output {
  readonly code: string;
  readonly map: SourceMap;
}

export function emitFile({ config, emit, compilation }: Snapshot, file: TS.SourceFile, form: OutputForm): Output {
  const written = { code: "", map: "{}" };
  const write = (name: string, text: string): void => {
    if (!/\.d\.[cm]?ts$/.test(name)) written[name.endsWith(".map") ? "map" : "code"] = text;
  };
  const { before, after = [] } = form.plain ? compilation.plainTransformers : compilation.transformers;
  const transformers = { before, after: [...after, ...(form.finish?.transformers(config.ts) ?? [])] };
  emit(file, write, onlyJavaScript, transformers);
  const { version = 3, names = [], mappings = "" } = JSON.parse(written.map) as Partial<SourceMap>;
  return {
    code: written.code.replace(/\/\/# sourceMappingURL=.*$/, ""),
    map: { version, sources: [file.fileName], sourcesContent: [file.text], names, mappings },
  };
}
