import type { Feature } from "../core/table.js";
import { settings } from "../environment/check-settings.js";
import { aware } from "./aware.js";
import { factoryBeans } from "./factory-beans.js";
import { lifecycleProcessor } from "./lifecycle-processor.js";
import { multicaster } from "./multicaster.js";
import { postProcessors } from "./post-processors.js";
import { prototypes } from "./prototypes.js";
import { definitionRegistry } from "./registration.js";
import { scopes } from "./scopes.js";
import { weaving } from "./weaving.js";

/** For contexts whose beans are not all known to the build. */
export const allFeatures: readonly Feature[] = [
  weaving,
  multicaster,
  lifecycleProcessor,
  aware,
  factoryBeans,
  scopes,
  prototypes,
  definitionRegistry,
  settings,
  postProcessors,
];

/** For an application that registers or post-processes definitions at run time. Such beans may need any feature. */
export const registration: Feature = (container) => allFeatures.forEach((feature) => container.use(feature));
