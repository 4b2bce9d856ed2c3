import fs from "node:fs";
import path from "node:path";
import { Option, type Command } from "commander";
import { dotOf } from "../../../inspect/graph/dot.js";
import { edgesOf } from "../../../inspect/graph/edges.js";
import { htmlOf } from "../../../inspect/graph/html.js";
import { mermaidOf } from "../../../inspect/graph/mermaid.js";
import { overviewOf } from "../../../inspect/overview.js";
import { counted } from "../../../inspect/text/lines.js";
import type { ApplicationView } from "../../../inspect/views.js";
import { packageFolder } from "../../../own-package.js";
import { SetupError } from "../../setup-error.js";
import { inspectProjects, Tool, writeFile, type ToolFlags } from "../tool.js";

type Format = "mermaid" | "dot" | "html" | "json";

interface Flags extends ToolFlags {
  format?: Format;
  output?: string;
}

const asset = (name: string): string => fs.readFileSync(path.join(packageFolder, "dist/graph-page", name), "utf8");

const FORMATS: Record<Format, { extensions: string[]; write(applications: ApplicationView[]): string }> = {
  mermaid: { extensions: [".mmd", ".mermaid"], write: mermaidOf },
  dot: { extensions: [".dot", ".gv"], write: dotOf },
  html: {
    extensions: [".html", ".htm"],
    write: (applications) => htmlOf(applications, { script: asset("page.js"), styles: asset("page.css") }),
  },
  json: {
    extensions: [".json"],
    write: (applications) =>
      `${JSON.stringify({ applications, edges: edgesOf(applications.flatMap(({ beans }) => beans)) }, undefined, 2)}\n`,
  },
};

function formatOf({ json, format, output }: Flags): Format {
  if (json ?? format ?? output === undefined) return json ? "json" : (format ?? "mermaid");
  const extension = path.extname(output!).toLowerCase();
  const found = Object.entries(FORMATS).find(([, { extensions }]) => extensions.includes(extension));
  if (found) return found[0] as Format;
  throw new SetupError(`Which format is ${output}? End its name in .html, .mmd, .dot or .json, or give --format.`);
}

function run(flags: Flags): void {
  const format = formatOf(flags);
  const applications = inspectProjects(flags, { application: true }).flatMap(overviewOf);
  const text = FORMATS[format].write(applications);
  if (flags.output === undefined) return void process.stdout.write(text);
  writeFile(flags.output, text);
  console.log(`Wrote ${counted(applications.flatMap(({ beans }) => beans).length, "bean")} to ${flags.output}.`);
}

export function graph(): Command {
  const format = new Option("-f, --format <format>", "default: as the output's extension says, or else mermaid");
  return new Tool("graph")
    .description("draw the beans as Mermaid, as DOT, or as an HTML page to explore")
    .addOption(format.choices(Object.keys(FORMATS)).conflicts("json"))
    .option("-o, --output <file>", "write here instead of printing, such as beans.html")
    .action(run);
}
