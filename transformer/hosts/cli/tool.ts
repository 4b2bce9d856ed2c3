// What the commands that inspect a project have in common: their options, exit codes and the loading of it.
import fs from "node:fs";
import path from "node:path";
import { Command, type ErrorOptions } from "commander";
import type TS from "typescript";
import { inspect, profilesIn, rootNames, type Inspection } from "../../inspect/inspection.js";
import { counted, printable } from "../../inspect/text/lines.js";
import { placeText, type Place } from "../../model/place.js";
import { oncePer } from "../../once.js";
import { diagnosticsOf, formatDiagnostics } from "../diagnostics.js";
import { loadProjects, type Project } from "../project.js";
import { SetupError } from "../setup-error.js";
import { projectOption } from "./options.js";

/** As with grep and diff: 1 is the answer "no", and 2 means that there is no answer. */
export const EXIT = { no: 1, trouble: 2 } as const;

export interface ToolFlags {
  project?: string;
  app?: string[];
  profile?: string[];
  json?: true;
}

const collect = (value: string, before: string[] = []): string[] => [...before, ...(value.match(/[^\s,]+/g) ?? [])];

export class Tool extends Command {
  /** `no` says when the exit code is 1. */
  constructor(name: string, no?: string) {
    super(name);
    this.addOption(projectOption())
      .option("--app <root>", "only this @Application class (default: all but those of tests)", collect)
      .option("--profile <names>", "only what exists with these profiles active (default: any may be)", collect)
      .option("--json", "print JSON")
      .addHelpText("after", `\nExits with ${no ? `1 if ${no}, and with ` : ""}2 if it cannot answer.`);
  }

  override error(message: string, options?: ErrorOptions): never {
    return super.error(message, { ...options, exitCode: EXIT.trouble });
  }

  override action(run: Parameters<Command["action"]>[0]): this {
    return super.action(function (...args: unknown[]) {
      try {
        return run.apply(this, args);
      } catch (error) {
        const isPlain = error instanceof SetupError || (error as NodeJS.ErrnoException | undefined)?.syscall;
        console.error(isPlain ? (error as Error).message : error);
        process.exitCode = EXIT.trouble;
      }
    });
  }
}

export function print(flags: ToolFlags, json: object, lines: readonly string[]): void {
  const text = flags.json ? JSON.stringify(json, undefined, 2) : lines.map(printable).join("\n");
  if (text) process.stdout.write(`${text}\n`);
}

export function writeFile(file: string, text: string): void {
  fs.mkdirSync(path.dirname(path.resolve(file)), { recursive: true });
  fs.writeFileSync(file, text);
}

/** The errors that make an answer doubtful. Type errors would take too long to find, and seldom do. */
function errorsOf({ ts, program, config, compilation }: Project): TS.Diagnostic[] {
  const own = program.getSourceFiles().filter((file) => !file.isDeclarationFile);
  return [
    ...config.errors,
    ...own.flatMap((file) => program.getSyntacticDiagnostics(file)),
    ...diagnosticsOf(ts, program, compilation, "error"),
  ];
}

/** Places start from the current folder, so that a terminal can open them. */
function placesFrom(folder: string): (at: Place) => string {
  const pathOf = oncePer((file: string) => path.relative(".", path.resolve(folder, file)).replaceAll(path.sep, "/"));
  return (at) => placeText({ ...at, file: pathOf(at.file) });
}

/** Compiles the project and those it references. Errors are only noted, unless the command needs there to be none. */
export function inspectProjects(flags: ToolFlags, needs: { application?: true; noErrors?: true } = {}): Inspection[] {
  const projects = loadProjects(flags.project);
  const errors = projects.flatMap(errorsOf);
  const names = projects.map(({ compilation }) => [...rootNames(compilation.graph).values()]);
  const isShared = names.flat().length > new Set(names.flat()).size;
  const prefixes = projects.map(({ config }) => (isShared ? `${path.basename(config.folder)}:` : ""));
  const known = names.flatMap((own, index) => own.map((name) => prefixes[index] + name));

  if (errors.length > 0 && (needs.noErrors || known.length === 0)) {
    throw new SetupError(`${formatDiagnostics(projects[0]!.ts, errors)}Fix these errors first.`);
  }
  if (errors.length > 0) {
    console.error(`The project has ${counted(errors.length, "error")}, so this may be incomplete. Run "weftly check".`);
  }
  if (known.length === 0 && (needs.application || flags.app)) {
    throw new SetupError('The project has no @Application class. If it should, "weftly check" may tell why.');
  }
  const applications = flags.app?.flatMap((name) => {
    const found = known.includes(name) ? [name] : known.filter((each) => each.split(/[#:]/).at(-1) === name);
    if (found.length > 0) return found;
    throw new SetupError(`There is no application ${name}. The project has ${known.join(", ")}.`);
  });
  const all = projects.map(({ compilation: { model, graph, folder } }, index) =>
    inspect(model, graph, {
      applications,
      profiles: flags.profile,
      prefix: prefixes[index],
      where: placesFrom(folder),
    }),
  );
  warnOfUnknownProfiles(all, flags.profile ?? []);
  // Libraries are seen through the applications that use them.
  return known.length > 0 ? all.filter((inspection) => inspection.applications.length > 0) : all;
}

function warnOfUnknownProfiles(inspections: readonly Inspection[], profiles: readonly string[]): void {
  const known = new Set(["default", ...inspections.flatMap(profilesIn)]);
  for (const name of profiles) if (!known.has(name)) console.error(`No bean depends on the profile ${name}.`);
}
