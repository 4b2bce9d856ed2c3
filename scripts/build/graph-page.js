// The script and styles that `weftly graph` writes into its page. The script holds dagre, and so its licence.
import fs from "node:fs";
import { outputsOf, reachedFrom } from "./files.js";

const ENTRIES = ["transformer/inspect/page/page.ts", "transformer/inspect/page/page.css"];

async function bundle() {
  const { build } = await import("esbuild");
  const licence = fs.readFileSync("node_modules/@dagrejs/dagre/LICENSE", "utf8");
  return outputsOf(
    await build({
      entryPoints: ENTRIES,
      banner: { js: `/*! Includes dagre and graphlib.\n${licence}*/` },
      legalComments: "none",
      bundle: true,
      minify: true,
      target: "es2022",
      outdir: "dist/graph-page",
      logLevel: "silent",
      write: false,
    }),
  );
}

export function graphPage({ sources, hashes, step }) {
  const beside = Object.keys(sources).filter((file) => file.startsWith("transformer/inspect/page/"));
  const read = reachedFrom([...ENTRIES, ...beside], sources).map((file) => hashes[file]);
  return step("bundle the graph's page", read, bundle);
}
