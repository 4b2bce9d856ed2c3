// `@Transactional`, `@Retryable` and `@TransactionalEventListener`.
import type { Extension } from "../../extension.js";
import type { AnnotationUse } from "../../model/declarations.js";
import { CALLBACK, CLASS, WRAPS } from "../../model/decorators.js";
import { lowerings } from "./lower.js";
import type { Transaction } from "./managers.js";
import * as messages from "./messages.js";
import { transactionBypasses } from "./rules/bypasses.js";
import { transactionListeners } from "./rules/listeners.js";
import { transactionManagers } from "./rules/managers.js";
import { transactionMethods } from "./rules/methods.js";
import { transactionOptions } from "./rules/options.js";
import { otherManagersClients } from "./rules/other-managers.js";
import { transactionSteps } from "./steps.js";

declare module "../../graph/graph.js" {
  interface StepKinds {
    retry: { use: AnnotationUse };
    transaction: { transaction: Transaction };
  }
  interface ApplicationFacts {
    /** The manager and the order of transactions that name none. Another extension may set them. */
    transactionDefaults: { readonly manager?: string; readonly order?: number };
  }
}

export const tx: Extension = {
  decorators: {
    Transactional: WRAPS,
    Retryable: { ...WRAPS, suitsFactories: true },
    TransactionalEventListener: { ...CALLBACK, makes: "listener" },
    EnableTransactionManagement: CLASS,
  },
  messages,
  link: { steps: transactionSteps },
  rules: [
    transactionManagers,
    transactionOptions,
    transactionMethods,
    transactionListeners,
    transactionBypasses,
    otherManagersClients,
  ],
  wording: { idle: messages.idleTransactionAnnotation, constructed: messages.transactionalNew },
  lower: lowerings,
};
