import type { Command } from "commander";
import { catalogue, diagnosticCalled } from "../../../catalogue.js";
import { explainBeans, explainMethods, knownNames, whyNoBean } from "../../../inspect/explain.js";
import { beanLines, diagnosticLines, methodLines } from "../../../inspect/text/explanations.js";
import { nearest } from "../../../../runtime/text/nearest.js";
import { EXIT, inspectProjects, print, Tool, type ToolFlags } from "../tool.js";

function notFound(flags: ToolFlags, problem: string): void {
  print(flags, { beans: [], methods: [], problem }, [problem]);
  process.exitCode = EXIT.no;
}

function run(name: string, flags: ToolFlags): void {
  const diagnostic = diagnosticCalled(name);
  // With --app, a bean is meant, even if a diagnostic has its name.
  if (diagnostic && !flags.app) return print(flags, { diagnostic }, diagnosticLines(diagnostic));
  if (/^(ts)?\d+$/i.test(name) && !flags.app) {
    return notFound(flags, `${name} is not one of Weftly's diagnostics, whose codes start with 77.`);
  }
  const inspections = inspectProjects(flags, { application: true });
  const beans = inspections.flatMap((inspection) => explainBeans(inspection, name));
  const methods = beans.length > 0 ? [] : inspections.flatMap((inspection) => explainMethods(inspection, name));
  const parts = [...beans.map(beanLines), ...methods.map(methodLines)];
  if (parts.length > 0) return print(flags, { beans, methods }, parts.flatMap((lines) => ["", "", ...lines]).slice(2));

  const meant = nearest(name, [...inspections.flatMap(knownNames), ...catalogue.map(({ id }) => id)]);
  const unknown = `No bean, method or diagnostic is called ${name}.${meant ? ` Did you mean ${meant}?` : ""}`;
  const holder = name.replace(/\.[^.]*$/, "");
  const isAbsent = inspections.every((inspection) => explainBeans(inspection, holder).length === 0);
  const reasons = isAbsent ? inspections.map((each) => whyNoBean(each, name) ?? whyNoBean(each, holder)) : [];
  notFound(flags, reasons.find(Boolean) ?? unknown);
}

export function explain(): Command {
  return new Tool("explain", "nothing has the name")
    .description("show a bean's wiring, a method's advice, or what a diagnostic means")
    .argument("<name>", "a bean or type (OrderService), a method (OrderService.place) or a code (77001, missing-bean)")
    .action(run);
}
