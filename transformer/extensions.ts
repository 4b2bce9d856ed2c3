// The optional parts of the build. Each phase calls their hooks in this order.
import type { Extension } from "./extension.js";
import { autowiring } from "./extensions/autowiring/index.js";
import { cache } from "./extensions/cache/index.js";
import { config } from "./extensions/config/index.js";
import { introspection } from "./extensions/introspection/index.js";
import { jobs } from "./extensions/jobs/index.js";
import { observe } from "./extensions/observe/index.js";
import { nest } from "./extensions/nest/index.js";
import { proxy } from "./extensions/proxy/index.js";
import { resilience } from "./extensions/resilience/index.js";
import { testing } from "./extensions/testing/index.js";
import { tx } from "./extensions/tx/index.js";
import { validation } from "./extensions/validation/index.js";
import { web } from "./extensions/web/index.js";
import { xml } from "./extensions/xml/index.js";

// Bean files, autowiring and Nest come before settings, as their beans may ask for the default ones.
export const EXTENSIONS: readonly Extension[] = [
  tx,
  web,
  xml,
  autowiring,
  nest,
  config,
  proxy,
  testing,
  cache,
  resilience,
  validation,
  observe,
  jobs,
  introspection,
];
