// `@Async`, `@Scheduled` and `@DurableEventListener`.
import type { Described } from "../../../runtime/data/data-type.js";
import type { Extension } from "../../extension.js";
import { CALLBACK, WRAPS } from "../../model/decorators.js";
import type { TypeKey } from "../../model/types.js";
import { coveredClasses, suitableMethods } from "../wrappers/rules.js";
import type { Applied } from "../wrappers/wrapper.js";
import { ASYNC, asyncSteps } from "./async.js";
import { jobFeatures, linkJobs } from "./link.js";
import { lowerings } from "./lower.js";
import * as messages from "./messages.js";
import { durableListeners } from "./rules/durable-listeners.js";
import { idleJobs } from "./rules/idle-jobs.js";
import { jobMethods } from "./rules/methods.js";
import { jobOptions } from "./rules/options.js";
import { jobBeans } from "./rules/beans.js";
import { describeEvent } from "./scan.js";

/** A use of `@Scheduled` or `@DurableEventListener` in one bean. */
export interface Job extends Pick<Applied, "use" | "holder"> {
  /** As in `Reports.purge`. */
  readonly label: string;
}

declare module "../../graph/graph.js" {
  interface StepKinds {
    async: object;
  }
  interface BeanFacts {
    schedules: readonly (Job & { readonly member: MemberRef })[];
    /** The bean's need of a `JobQueue`, and the first method that has it. */
    jobQueue: { readonly injection: Injection; readonly label: string };
  }
  interface Listener {
    readonly isAsync?: boolean;
    /** For a `@DurableEventListener`. `type` holds the event's type, and then the subclasses that can be stored too. */
    readonly durable?: Job & { readonly type: Described<TypeKey> };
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
  rules: [suitableMethods(ASYNC), coveredClasses(ASYNC), jobOptions, jobMethods, jobBeans, durableListeners, idleJobs],
  lower: lowerings,
};
