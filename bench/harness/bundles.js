// Bundles a contender's compiled program, as its users would for production.
import { build } from "esbuild";

// NestJS requires these only if they are installed.
const external = [
  "@nestjs/microservices",
  "@nestjs/websockets",
  "@nestjs/platform-express",
  "class-transformer",
  "class-validator",
];
// CommonJS packages in an ES bundle need `require` for Node's own modules.
const REQUIRE = 'import { createRequire } from "node:module"; globalThis.require = createRequire(import.meta.url);';

/** Gives the minified code, and the path of a copy that Node can run. */
export async function bundled(program) {
  const file = program.replace(/\.js$/, ".bundle.js");
  const options = {
    entryPoints: [program],
    bundle: true,
    minify: true,
    format: "esm",
    platform: "node",
    mainFields: ["module", "main"],
    external,
    logLevel: "error",
  };
  await build({ ...options, outfile: file, banner: { js: REQUIRE } });
  const { outputFiles } = await build({ ...options, write: false });
  return { file, code: outputFiles[0].contents };
}
