import { allCandidates } from "../features/collections.js";
import type { Container } from "../core/container.js";
import { doGetBean } from "../core/get-bean.js";
import { Step, type Work } from "../core/step.js";
import { ConversionService, type Converter, type ConvertibleClass } from "./conversion-service.js";
import type { Converters } from "./convert-text.js";

const SERVICE = { type: "weftly#ConversionService", optional: true };
const CONVERTER = { type: "weftly#Converter" };

const known = /* @__PURE__ */ new WeakMap<Container, Converters>();

/** Whether beans have a say in conversion, and so must be made before settings can be checked. */
export function hasConverters(container: Container): boolean {
  return [SERVICE, CONVERTER].some((wanted) => allCandidates(container, wanted).length > 0);
}

export function builtInConverters(container: Container): Converters {
  return {
    conversion: new ConversionService(),
    get resources() {
      return container.get<Converters["resources"]>({ type: "weftly#ResourceLoader", optional: true });
    },
  };
}

/** For checking text before any bean is made: any location passes, and any text for the `converted` classes. */
export function unresolvedConverters(converted: readonly ConvertibleClass[] = []): Converters {
  const conversion = new ConversionService();
  for (const type of converted) conversion.addConverter(type, () => undefined);
  return { conversion, resources: { getResource: () => "", getResources: () => [] } };
}

/** A context's converters, or a step that gives them. */
export function convertersOf(container: Container): Converters | Step {
  function* gather(): Work {
    // Set first, for the settings of the converters themselves.
    const converters = builtInConverters(container);
    known.set(container, converters);
    const conversion: ConversionService = (yield container.resolve(SERVICE)) ?? converters.conversion;
    // A child's converter wins over its parent's.
    for (const entry of allCandidates(container, CONVERTER).reverse()) {
      conversion.addConverter((yield doGetBean(entry)) as Converter<unknown>);
    }
    return Object.assign(converters, { conversion });
  }
  return known.get(container) ?? new Step(gather());
}
