// Spring's bean files: those that `@ImportResource` has the build read, and the classes offered to readers at run time.
import type { Extension } from "../../extension.js";
import { CLASS } from "../../model/decorators.js";
import { READER_CALLS } from "./bean-files.js";
import "./kinds.js";
import { addBeanFiles } from "./link/add.js";
import { exposingSteps } from "./link/expose.js";
import { reportUnusedImports } from "./link/faults.js";
import { classOffer } from "./link/offer.js";
import { beanFileScans } from "./link/scans.js";
import { transactionAdviceSteps } from "./link/tx.js";
import { injectWired, overrideSteps } from "./link/values.js";
import { lowerings } from "./lower.js";
import { xmlMessages } from "./messages.js";
import { absentBeans, idleAdvisors } from "./rules.js";
import { readBeanFiles } from "./scan/read.js";
import { readerOptionsOf } from "./scan/reader-options.js";

export const xml: Extension = {
  decorators: { ImportResource: CLASS },
  messages: xmlMessages,
  scan: {
    calls: READER_CALLS,
    argument: (scanner, callee, index, node) =>
      READER_CALLS.includes(callee) && index === 1 ? readerOptionsOf(scanner, node) : undefined,
    context: (callee, node) => (callee.endsWith("BeanDefinitionReader") ? node.arguments?.[0] : undefined),
    finish: (scanner, files, types) => ({ beanFiles: readBeanFiles(scanner, files, types) }),
  },
  link: {
    classes: beanFileScans,
    beans: addBeanFiles,
    bean: injectWired,
    steps: [exposingSteps, transactionAdviceSteps, overrideSteps],
    calls: classOffer,
    finish: reportUnusedImports,
  },
  rules: [absentBeans, idleAdvisors],
  lower: lowerings,
};
