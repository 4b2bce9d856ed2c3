import { isAdvisable, introducedInto } from "../../graph/beans.js";
import type { Application } from "../../graph/graph.js";
import type { ApplicationLinker } from "../../link/linker.js";
import type { Site, StepSource } from "../../link/weaving/site.js";
import type { AnnotationUse } from "../../model/declarations.js";
import { ADVICE } from "../../model/decorators.js";
import { fullName } from "../../model/type-index.js";
import { optionsText } from "../../model/value-text.js";
import { option, useOf, usesOf } from "../../model/values.js";
import { compilePointcut } from "../../pointcut/compile-pointcut.js";
import { STEP_ORDER } from "../step-order.js";
import { invalidOptions } from "../wrappers/rules.js";
import { appliedAt, governingUse, unwrappableResult, type Applied, type Wrapper } from "../wrappers/wrapper.js";

export interface Observation extends Applied {
  readonly function: string;
  readonly file: string;
  readonly line: number;
  readonly async: boolean;
}

/** A span around a generator or a lazy query would end before the work began. */
export const OBSERVED: Wrapper = { name: "Observed", obstacle: unwrappableResult, needs: "public method" };

export function enablersOf({ root, beans }: Application): AnnotationUse[] {
  return [...new Set([root, ...beans].flatMap((holder) => usesOf(holder, "EnableObservation")))];
}

/** A test for the methods that the pointcut of one `@EnableObservation` selects. */
function selectorOf({ types, report }: ApplicationLinker, use: AnnotationUse): (site: Site) => boolean {
  const written = option(use.args[0], "pointcut");
  if (written?.kind !== "constant" || typeof written.value !== "string") return () => false;
  const pointcut = compilePointcut(types, written.value, { at: use.at, text: written.text, report });
  return ({ bean, type, method, declaring, declaration }) => {
    const isOwn = declaration.origin === "project" || declaration.origin === "library";
    if (!pointcut || !isOwn || !isAdvisable(types, bean)) return false;
    if (unwrappableResult(types, method) || useOf(method, "Bean", "Lookup", ...ADVICE)) return false;
    const facts = { types: [type, ...introducedInto(types, bean, type)], names: [bean.name, ...bean.aliases] };
    const match = pointcut.match({ method, declaring, bean: facts });
    const problem = `for ${declaration.name}.${method.name}, its pointcut could only be decided in each call. Select by what is declared.`;
    if (match?.test) invalidOptions(use, [problem]).forEach(report);
    return !!match;
  };
}

export const observationSteps: StepSource = (linker) => {
  const { types } = linker;
  const selectors = enablersOf(linker.application).map((use) => ({ use, selects: selectorOf(linker, use) }));
  if (selectors.length === 0 && !types.get("weftly#Observed")) return () => [];
  return (site) => {
    const { method, declaration } = site;
    const own = governingUse(types, OBSERVED, site)?.use;
    const use = own ?? selectors.find(({ selects }) => selects(site))?.use;
    if (!use) return [];
    const applied = appliedAt(types, site, use);
    const options = own ? optionsText(types, own.args[0]) : "by pointcut";
    return [
      {
        ...applied,
        kind: "observation",
        id: "observation",
        label: "@Observed",
        order: STEP_ORDER.observe,
        at: use.at,
        words: { kind: "observation", what: options || applied.method, afterwards: "ends the span" },
        function: `${fullName(declaration)}.${method.name}`,
        file: method.at.file,
        line: method.at.line,
        async: method.result === "promise",
      },
    ];
  };
};
