// Turns each source file into one ES module. Types are not checked here: that is `npm run typecheck`.
const isModule = (file) => /(?<!\.d)\.ts$/.test(file) && !file.startsWith("transformer/inspect/page/");

async function transpile(file, text) {
  const { transform } = await import("esbuild");
  const tsconfigRaw = { compilerOptions: { verbatimModuleSyntax: true } };
  return (await transform(text, { loader: "ts", target: "es2022", sourcefile: file, tsconfigRaw })).code;
}

/** The modules below `dist/`, before any are joined. */
export async function modules({ sources, hashes, step }) {
  const compiled = Object.keys(sources)
    .filter(isModule)
    .map(async (file) => [
      `dist/${file.replace(/\.ts$/, ".js")}`,
      await step(`transpile ${file}`, hashes[file], () => transpile(file, sources[file])),
    ]);
  return Object.fromEntries(await Promise.all(compiled));
}
