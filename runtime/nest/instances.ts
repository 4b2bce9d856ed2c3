// Treats an object that Nest has made as a bean: advice, `@Autowired` members, post-processors and callbacks.
import type { Container } from "../core/container.js";
import { createBean } from "../core/create-bean.js";
import { newEntry, registerDependency, type Creation, type Entry } from "../core/entry.js";
import { BeanCreationError, creationError } from "../core/errors.js";
import { Step, type Work } from "../core/step.js";
import type { Definition } from "../core/table.js";
import { currentCreation } from "../core/user-code.js";

/** Does work for a provider as a link in the chain of creations, so that errors and cycles name the provider. */
export function onBehalfOf(entry: Entry, begin: () => Step): Step {
  const asking = currentCreation();
  const isOwn = asking?.entry === entry && !asking.ended;
  // The step is never run: only its record of the creation is wanted.
  const creation: Creation = { ...createBean(entry).creation!, parent: isOwn ? asking.parent : asking, hooks: [] };
  function* work(): Work {
    try {
      return yield begin();
    } catch (cause) {
      throw creationError(creation, cause);
    } finally {
      creation.ended = true;
    }
  }
  return new Step(work(), creation);
}

const given = (instance: unknown): unknown => instance;

/** The entry through which each instance of a row is finished. Nest calls no dispose symbol, so neither does this. */
export function finisherOf(container: Container, row: Definition): Entry {
  return newEntry(container, { ...row, scope: "prototype", supplier: { get: given }, disposes: false });
}

/** `keeper` is the entry that stands for the instance, if that lives as long as the context. */
export function finish(finisher: Entry, instance: unknown, keeper: Entry | undefined): Step {
  const step = createBean(finisher, [instance]);
  const creation = step.creation!;
  function* work(): Work {
    const bean: unknown = yield step;
    if (bean !== instance) {
      const problem =
        "A post-processor replaced it, but Nest holds the original. Leave it out, or advise it with an aspect.";
      throw new BeanCreationError(creation, problem);
    }
    if (!keeper) return;
    keeper.definition.disposes = false;
    for (const dependency of finisher.dependencies ?? []) registerDependency(keeper, dependency);
    // Only one instance of an entry is destroyed, so each further one needs an entry of its own.
    const { disposableBeans } = finisher.container;
    const isTaken = disposableBeans.some(({ entry }) => entry === keeper);
    const entry = isTaken ? { ...keeper } : keeper;
    disposableBeans.push({ entry, raw: instance, hooks: creation.hooks });
  }
  return new Step(work(), creation);
}
