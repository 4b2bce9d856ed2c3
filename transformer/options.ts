/** The options of the `weftly/transformer` entry in tsconfig's `plugins`. */
export interface WeftlyOptions {
  /** The folder below which folders are packages in pointcuts. `rootDir` by default. */
  root?: string;
  /** `true` makes warnings errors, but for those that a correct program can have. `"all"` makes every warning one. */
  strict?: boolean | "all";
  /** Globs of the files that scans skip, relative to the scanned folder. */
  testFiles?: string[];
  /** What happens when an annotated method is called on an object that no context advises. By default, one warning. */
  unmanaged?: "warn" | "error";
}
