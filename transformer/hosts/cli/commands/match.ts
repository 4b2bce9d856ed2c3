import type { Command } from "commander";
import { knownNames } from "../../../inspect/explain.js";
import { select } from "../../../inspect/match.js";
import { selectionLines } from "../../../inspect/text/explanations.js";
import { nearest } from "../../../../runtime/text/nearest.js";
import { SetupError } from "../../setup-error.js";
import { EXIT, inspectProjects, print, Tool, type ToolFlags } from "../tool.js";

function run(pointcut: string, method: string | undefined, flags: ToolFlags): void {
  const inspections = inspectProjects(flags);
  const results = inspections.map((inspection) => select(inspection, pointcut, method));
  // A type that the pointcut names need be known in only one of the projects.
  const selections = results.flatMap((result) => ("fault" in result ? [] : result));
  const [fault] = results.flatMap((result) => ("fault" in result ? result.fault : []));
  if (fault && selections.length === 0) throw new SetupError(`error TS${fault.code}: ${fault.message}`);

  const matches = selections.flatMap((selection) => selection.matches);
  const misses = selections.flatMap((selection) => selection.misses);
  if (method !== undefined && matches.length + misses.length === 0) {
    const methods = inspections.flatMap(knownNames).filter((name) => name.includes("."));
    const meant = nearest(method, methods);
    const hint = meant ? `Did you mean ${meant}?` : "Name it as Class.method.";
    throw new SetupError(`There is no method ${method}. ${hint}`);
  }
  print(flags, { matches, misses }, selectionLines({ matches, misses }, method !== undefined));
  if (matches.length === 0) process.exitCode = EXIT.no;
}

export function match(): Command {
  return new Tool("match", "nothing matches")
    .description("list the methods that a pointcut selects, or say why it leaves one out")
    .argument("<pointcut>", 'such as "execution(public * *Service.*(..))"')
    .argument("[method]", "ask only about this method, such as OrderService.place")
    .action(run);
}
