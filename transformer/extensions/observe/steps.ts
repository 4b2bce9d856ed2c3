import { enablersOf } from "../../graph/applications.js";
import { beanAsMatched, isAdvisable } from "../../graph/beans.js";
import type { ApplicationLinker } from "../../link/linker.js";
import type { Site, StepSource } from "../../link/weaving/site.js";
import { isCompiled, type AnnotationUse } from "../../model/declarations.js";
import { ADVICE } from "../../model/decorators.js";
import { fullName } from "../../model/type-index.js";
import { optionsText } from "../../model/value-text.js";
import { option, useOf } from "../../model/values.js";
import { compilePointcut } from "../../pointcut/compile-pointcut.js";
import { STEP_ORDER } from "../step-order.js";
import { invalidOptions } from "../wrappers/rules.js";
import { governingUse, unwrappableResult, wrapperStep, type Applied, type Wrapper } from "../wrappers/wrapper.js";

export interface Observation extends Applied {
  readonly function: string;
  readonly file: string;
  readonly line: number;
  readonly async: boolean;
}

/** A span around a generator or a lazy query would end before the work began. */
export const OBSERVED: Wrapper = { name: "Observed", obstacle: unwrappableResult, needs: "public method" };

/** A test for the methods that the pointcut of one `@EnableObservation` selects. */
function selectorOf({ types, report }: ApplicationLinker, use: AnnotationUse): (site: Site) => boolean {
  const written = option(use.args[0], "pointcut");
  if (written?.kind !== "constant" || typeof written.value !== "string") return () => false;
  const pointcut = compilePointcut(types, written.value, { at: use.at, text: written.text, report });
  return ({ bean, type, method, declaring, declaration }) => {
    if (!pointcut || !isCompiled(declaration) || !isAdvisable(types, bean)) return false;
    if (unwrappableResult(types, method) || useOf(method, "Bean", "Lookup", ...ADVICE)) return false;
    const match = pointcut.match({ method, declaring, bean: beanAsMatched(types, bean, type) });
    const problem = `for ${declaration.name}.${method.name}, its pointcut could only be decided in each call. Select by what is declared.`;
    if (match?.test) invalidOptions(use, [problem]).forEach(report);
    return !!match;
  };
}

export const observationSteps: StepSource = (linker) => {
  const { types } = linker;
  const enablers = enablersOf(linker.application, "EnableObservation");
  const selectors = enablers.map((use) => ({ use, selects: selectorOf(linker, use) }));
  return (site) => {
    const { method, declaration } = site;
    const own = governingUse(types, OBSERVED, site)?.use;
    const use = own ?? selectors.find(({ selects }) => selects(site))?.use;
    if (!use) return [];
    const applied = wrapperStep(types, site, use, "observation", STEP_ORDER.observe);
    const options = own ? optionsText(types, own.args[0]) : "by pointcut";
    return [
      {
        ...applied,
        kind: "observation",
        label: "@Observed",
        words: { kind: "observation", what: options || applied.method, afterwards: "ends the span" },
        function: `${fullName(declaration)}.${method.name}`,
        file: method.at.file,
        line: method.at.line,
        async: method.result === "promise",
      },
    ];
  };
};
