import type { WeftlyOptions } from "../../options.js";

/** Options of the bundler plugins. All but `tsconfig` override those of Weftly's entry in the tsconfig. */
export interface WeftlyPluginOptions extends WeftlyOptions {
  /** A tsconfig or its folder. By default each file is compiled by the nearest `tsconfig.json` above it. */
  tsconfig?: string;
}
