import type { Described } from "../../../runtime/data/data-type.js";
import { holderOf, productAnnotationsOf } from "../../graph/beans.js";
import type { Bean } from "../../graph/graph.js";
import type { ApplicationLinker } from "../../link/linker.js";
import type { StepSource } from "../../link/weaving/site.js";
import type { Method, Parameter } from "../../model/declarations.js";
import { classesIn } from "../../model/described.js";
import { isPublicOperation } from "../../model/governing-annotations.js";
import type { TypeKey } from "../../model/types.js";
import { optionsText, valueText } from "../../model/value-text.js";
import { option, stringsOf, useOf } from "../../model/values.js";
import { STEP_ORDER } from "../step-order.js";
import { governingUse, wrapperStep, type Applied, type Wrapper } from "../wrappers/wrapper.js";
import { productKey, SKIPPED } from "./checked-types.js";

export interface Validation extends Applied {
  readonly described: Described<TypeKey>;
  readonly parameters: readonly Parameter[];
  readonly async: boolean;
}

export const describedParameters = (method: Method): Described<TypeKey> | undefined => method.described?.["parameters"];

/** The description of a method of a factory's result. Its class may take fewer parameters than its declared type, or more. */
export function describedForProduct({ origin }: Bean, method: Method): Described<TypeKey> | undefined {
  const described =
    origin.kind === "method" && isPublicOperation(method)
      ? origin.method.described?.[productKey(method.name)]
      : undefined;
  return described && { ...described, types: method.parameters.map((_, index) => described.types[index] ?? SKIPPED) };
}

export const VALIDATED: Wrapper = {
  name: "Validated",
  obstacle: () => undefined,
  coversFromClass: (method) => !!describedParameters(method),
  needs: "public method with parameters",
};

export const validationSteps: StepSource =
  ({ types }) =>
  (site) => {
    const { method } = site;
    const own = describedParameters(method);
    const described = own ?? describedForProduct(site.bean, method);
    if (!described) return [];
    const use = own
      ? governingUse(types, VALIDATED, site)?.use
      : useOf({ annotations: productAnnotationsOf(site.bean) }, "Validated");
    // A class that a table cannot name is reported by a rule.
    if (!use || classesIn(described).some((key) => !types.get(key)?.source)) return [];
    const [options] = use.args;
    const skipped = stringsOf(option(options, "skip"));
    const checked = method.parameters.filter(({ name }) => !skipped.includes(name)).map(({ name }) => name);
    const more = options?.kind === "dynamic" ? `and ${valueText(types, options)}` : optionsText(types, options);
    return [
      {
        ...wrapperStep(types, site, use, "validation", STEP_ORDER.validate),
        kind: "validation",
        words: { kind: "validation", what: [...checked, more].filter(Boolean).join(", ") },
        described,
        parameters: method.parameters,
        async: method.result === "promise" && !method.ownPromise,
      },
    ];
  };

/** Notes the schema of a `@ConfigurationProperties` bean. */
export function noteSettingsSchema({ types }: ApplicationLinker, bean: Bean): void {
  const use = useOf(bean, "Validated");
  if (!use?.args.length || !bean.facts.settings) return;
  bean.facts.settingsSchema = { use, holder: holderOf(types, use, bean), prefix: bean.facts.settings.prefix };
}
