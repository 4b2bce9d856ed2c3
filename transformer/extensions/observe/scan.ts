import path from "node:path";
import { option, stringsOf, usesOf } from "../../model/values.js";
import type { ScanHooks } from "../../scan/hooks.js";
import { mentionNamesIn } from "../../scan/pointcut-names.js";
import { argumentNodeOf, argumentsOf, checkFunction, functionIn } from "../wrappers/scan.js";
import { declareMentioned } from "../../scan/declarations.js";
import { missingOpenTelemetry } from "./messages.js";

export const scanObservation: ScanHooks = {
  method(scanner, fn, method) {
    for (const use of usesOf(method, "Observed")) {
      const attributes = functionIn(scanner, argumentNodeOf(scanner, fn, method.annotations, use, 0), "attributes");
      if (attributes)
        checkFunction(scanner, attributes, argumentsOf(scanner, fn, method), { use, option: "attributes", method });
    }
    return undefined;
  },
  finish(scanner, files) {
    const { ts, layout, program } = scanner;
    const uses = files
      .flatMap(({ library, decorations }) => (library ? [] : decorations.map(({ use }) => use)))
      .filter(({ key }) => key === "weftly#Observed" || key === "weftly#EnableObservation");
    const [first] = uses;
    if (!first) return {};
    for (const { at, args } of uses) {
      const file = program.getSourceFile(path.resolve(layout.folder, at.file));
      if (file) mentionNamesIn(scanner, file, stringsOf(option(args[0], "pointcut")));
    }
    declareMentioned(scanner);
    const from = path.resolve(layout.folder, first.at.file);
    const { resolvedModule } = ts.resolveModuleName("@opentelemetry/api", from, program.getCompilerOptions(), ts.sys);
    if (!resolvedModule) scanner.report(missingOpenTelemetry({ at: first.at, decorator: first.name }));
    return {};
  },
};
