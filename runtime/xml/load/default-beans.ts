// The beans that a class gets by asking for them. For a root, the build adds them to its table.
import { createMessageSource, parentMessages, resourceLoaderOn } from "../../config/container.js";
import { allCandidates } from "../../features/collections.js";
import type { Container } from "../../core/container.js";
import type { Definition, TypeKey } from "../../core/table.js";
import { ConversionService } from "../../environment/conversion-service.js";
import { constant } from "../../features/dependencies.js";

const RESOURCES = "weftly#ResourceLoader";
const MESSAGES = "weftly#MessageSource";

/** Each yields to a bean of the user's. */
export function registerDefaultBeans(
  container: Container,
  wants: ReadonlySet<TypeKey>,
  classpath: readonly string[],
): void {
  const environment = constant(container.environment);
  const add = (type: TypeKey, definition: Definition, isWanted = wants.has(type)): void => {
    // A parent's default bean knows only the parent's files.
    const serves = allCandidates(container, { type }).some(
      (entry) => entry.container === container || !entry.definition.fallback,
    );
    if (!isWanted || serves) return;
    const name = container.own(definition.name) ? `weftly.${definition.name}` : definition.name;
    container.register({ ...definition, name, types: [type], fallback: true });
  };
  add("weftly#ConversionService", { name: "conversionService", type: ConversionService });
  add(MESSAGES, {
    name: "messageSource",
    supplier: { get: createMessageSource },
    args: [environment, { type: RESOURCES }, parentMessages],
  });
  add(
    RESOURCES,
    { name: "resourceLoader", supplier: { get: resourceLoaderOn }, args: [environment, constant(classpath)] },
    wants.has(RESOURCES) || wants.has(MESSAGES),
  );
}
