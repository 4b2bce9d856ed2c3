// `@Async`, `@Scheduled` and `@DurableEventListener`.
import type { Described } from "../../../runtime/data/data-type.js";
import type { Extension } from "../../extension.js";
import type { AnnotationUse } from "../../model/declarations.js";
import { CALLBACK, WRAPS } from "../../model/decorators.js";
import type { TypeKey } from "../../model/types.js";
import { asyncSteps } from "./async.js";
import { jobFeatures, linkJobs } from "./link.js";
import { lowerings } from "./lower.js";
import * as messages from "./messages.js";
import { durableListeners } from "./rules/durable-listeners.js";
import { jobMethods } from "./rules/methods.js";
import { jobOptions } from "./rules/options.js";
import { jobBeans } from "./rules/beans.js";
import { describeEvent } from "./scan.js";

declare module "../../graph/graph.js" {
  interface StepKinds {
    async: object;
  }
  interface FeatureKinds {
    jobs: object;
  }
  interface BeanFacts {
    schedules: readonly { readonly member: MemberRef; readonly label: string; readonly use: AnnotationUse }[];
    /** The bean's need of a `JobQueue`, and the first method that has it. */
    jobQueue: { readonly injection: Injection; readonly label: string };
  }
  interface Listener {
    readonly isAsync?: boolean;
    /** For a `@DurableEventListener`. `type` holds the event's type, and then the subclasses that can be stored too. */
    readonly durable?: { readonly label: string; readonly type: Described<TypeKey> };
  }
}

export const jobs: Extension = {
  decorators: {
    Async: WRAPS,
    Scheduled: { ...CALLBACK, runTimeArguments: true },
    DurableEventListener: { ...CALLBACK, runTimeArguments: true, makes: "listener", argumentsAfterEvent: 1 },
  },
  messages,
  scan: { method: describeEvent },
  link: { bean: linkJobs, steps: asyncSteps, features: jobFeatures },
  rules: [jobOptions, jobMethods, jobBeans, durableListeners],
  lower: lowerings,
};
