import { createRequire } from "node:module";

export const version = (createRequire(import.meta.url)("weftly/package.json") as { version: string }).version;
