// Found by name, since the build joins these modules into files that lie elsewhere.
import { createRequire } from "node:module";
import path from "node:path";

const require = createRequire(import.meta.url);

export const packageFolder = path.dirname(require.resolve("weftly/package.json"));

export const version = (require("weftly/package.json") as { version: string }).version;
