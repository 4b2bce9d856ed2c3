// `preset: "weftly"` in a Jest configuration. Jest reads these exports as the preset's options.
import fs from "node:fs";
import path from "node:path";
import { packageFolder } from "../../own-package.js";
import { isInModulePackage } from "../package-type.js";

const part = (name: string): string => path.join(packageFolder, "dist/transformer/hosts/jest", `${name}.js`);

/** Jest gives a preset no way to ask for `rootDir`, so the current folder stands in for it. */
const isModuleProject = isInModulePackage(path.join(fs.realpathSync("."), "index.ts"));

/** Weaves the project's sources, and compiles its tests. */
export const transform: Record<string, string> = { "\\.[cm]?[jt]sx?$": part("transformer") };

/** Finds the sources that imports mean, and lets `require` load Weftly's runtime. */
export const resolver: string = part("resolver");

/** Tells watch mode that an application depends on all that it scans. */
export const dependencyExtractor: string = part("dependencies");

/** These run as ES modules when Node has `--experimental-vm-modules`, and as CommonJS otherwise. */
export const extensionsToTreatAsEsm: string[] = isModuleProject ? [".ts", ".tsx", ".mts"] : [".mts"];

/** Jest watches only these kinds of file, so bean files and settings are among them. */
export const moduleFileExtensions: string[] = "ts tsx mts cts js mjs cjs jsx json node xml properties yaml yml".split(
  " ",
);
