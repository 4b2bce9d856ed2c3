/** Options of the bundler plugins. All but `tsconfig` override those of Weftly's entry in the tsconfig. */
export interface WeftlyPluginOptions {
  /** A tsconfig or its folder. By default each file is compiled by the nearest `tsconfig.json` above it. */
  tsconfig?: string;
  /** The folder from which pointcuts count packages, relative to the tsconfig. */
  root?: string;
  /** Makes Weftly's warnings errors. */
  strict?: boolean;
  /** Globs of the files that scans skip as tests. */
  testFiles?: string[];
}
