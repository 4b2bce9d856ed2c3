import { commands } from "../../../dist/transformer/hosts/cli/commands.js";
import { SetupError } from "../../../dist/transformer/hosts/setup-error.js";
import { notePrinted } from "../../support/reported.js";

/** Runs a command of `weftly` in this process, where the compiler is loaded already. */
export function runHere(folder, name, ...args) {
  const before = { cwd: process.cwd(), out: process.stdout.write, err: process.stderr.write };
  const result = { stdout: "", output: "" };
  process.stdout.write = (text) => ((result.stdout += text), (result.output += text));
  process.stderr.write = (text) => (result.output += text);
  process.chdir(folder);
  try {
    const command = commands.map((make) => make()).find((each) => each.name() === name);
    command.exitOverride().parse(args, { from: "user" });
    notePrinted(result.output);
    return { ...result, status: process.exitCode ?? 0 };
  } catch (error) {
    if (error instanceof SetupError) return { ...result, output: result.output + error.message, status: 1 };
    if (error.exitCode === undefined) throw error;
    return { ...result, status: error.exitCode };
  } finally {
    process.chdir(before.cwd);
    [process.stdout.write, process.stderr.write, process.exitCode] = [before.out, before.err, undefined];
  }
}
