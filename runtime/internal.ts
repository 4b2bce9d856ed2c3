// What emitted code imports. It is not for users, but compiled libraries depend on it: see FORMAT in core/table.ts.
export { TABLE } from "./core/table.js";

export { list, map, record, set } from "./features/collections.js";
// Released output starts some applications through these two names.
export { createContext as createLookupContext, createContext as createPlainContext } from "./context/context.js";
export { provider } from "./features/provider.js";
export { allFeatures, registration, registration as postProcessors } from "./features/all.js";
export { annotatedMethods } from "./features/annotated-methods.js";
export { autowiring } from "./features/autowiring.js";
export { annotated } from "./features/annotated.js";
export { aware } from "./features/aware.js";
export { describedClasses } from "./features/class-definitions.js";
export { constant, orNull, resource } from "./features/dependencies.js";
export { events } from "./features/events.js";
export { factoryBeans } from "./features/factory-beans.js";
export { anyOf, condition, onBean, onMissingBean, onProperty, profile, selectedBy } from "./features/guards.js";
export { importingClass } from "./features/importing-class.js";
export { injectionPoint, injectionPoints } from "./features/injection-points.js";
export { lifecycle } from "./features/lifecycle.js";
export { lifecycleProcessor } from "./features/lifecycle-processor.js";
export { multicaster } from "./features/multicaster.js";
export { beanMethod, lookup } from "./features/links.js";
export { prototypes } from "./features/prototypes.js";
export { registrar, registrarFor } from "./features/registrar.js";
export { scopes } from "./features/scopes.js";
export { lazy } from "./features/stand-in.js";
export { weaving } from "./features/weaving.js";
export {
  adviceOf,
  copied,
  directly,
  joinPoint,
  keeping,
  ordered,
  overridden,
  shaped,
  signature,
  watch,
  whenDone,
} from "./weaving/advice.js";
export { unadvised } from "./weaving/unmanaged.js";
export { kindOf, woven } from "./weaving/woven-methods.js";
export { requiredProperties, settings } from "./environment/check-settings.js";
export { ConversionService } from "./environment/conversion-service.js";
export { setting, settingBelow } from "./environment/setting.js";
