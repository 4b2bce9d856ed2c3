import { Command } from "commander";
import { DevSession } from "../../dev/session.js";
import { isTypeScript } from "../../live/workspace.js";
import { SetupError } from "../../setup-error.js";
import { compilerPath, findConfig } from "../../tsconfig.js";
import { projectOption } from "../options.js";

interface Flags {
  project?: string;
  inspect?: true;
  inspectBrk?: true;
  inspectPort?: string;
  envFile?: string[];
  import?: string[];
  include?: string[];
}

const collect = (value: string, before: string[] = []): string[] => [...before, value];

function nodeFlagsOf({ inspect, inspectBrk, inspectPort, envFile = [] }: Flags): string[] {
  return [
    ...(inspectBrk ? ["--inspect-brk"] : inspect || inspectPort ? ["--inspect"] : []),
    ...(inspectPort ? [`--inspect-port=${inspectPort}`] : []),
    ...envFile.map((file) => `--env-file=${file}`),
  ];
}

async function run(entry: string, args: string[], flags: Flags): Promise<void> {
  if (!isTypeScript(entry)) throw new SetupError(`${entry} is not a TypeScript source. Name one such as src/main.ts.`);
  const location = flags.project ?? (process.env.WEFTLY_TSCONFIG || undefined);
  const launch = {
    entry: compilerPath(entry),
    args,
    nodeFlags: nodeFlagsOf(flags),
    imports: flags.import ?? [],
    tsconfig: location && findConfig(location),
  };
  const session = new DevSession(launch, [...(flags.envFile ?? []), ...(flags.include ?? [])]);
  await session.start();
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => void session.close());
}

export function dev(): Command {
  return new Command("dev")
    .description("run a program from its sources, and restart it after each edit")
    .argument("<entry>", "the program's main file, such as src/main.ts")
    .argument("[args...]", "the program's own arguments, after --")
    .addOption(projectOption())
    .option("--inspect", "let a debugger attach to the program")
    .option("--inspect-brk", "the same, and wait for the debugger")
    .option("--inspect-port <port>", "the debugger's port (default: 9229)")
    .option("--env-file <file>", "read environment variables from this file, and restart when it changes", collect)
    .option("--import <module>", "load this module before the program", collect)
    .option("--include <file>", "also restart when this file changes", collect)
    .action(run);
}
