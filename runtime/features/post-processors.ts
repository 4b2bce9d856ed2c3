// `BeanFactoryPostProcessor` and `BeanPostProcessor`, with their kinds.
import type { Container } from "../core/container.js";
import { declares, type BeanHooks, type Creation, type Entry } from "../core/entry.js";
import { BeansError, messageOf } from "../core/errors.js";
import { nameAndPlace } from "../core/registry.js";
import { awaited, Step, type Work } from "../core/step.js";
import { callUserCode } from "../core/user-code.js";
import { fromPropertyMap, toPropertyMap } from "./bean-definition.js";
import { viewOf } from "./definition-view.js";
import { beanNameOf } from "./factory-beans.js";
import { makeInOrder, type Made } from "./ordering.js";
import type * as api from "./post-processor-interfaces.js";

type Processor = api.SmartInstantiationAwareBeanPostProcessor &
  Partial<api.DestructionAwareBeanPostProcessor & api.MergedBeanDefinitionPostProcessor>;

/** A bean may itself be a promise, which a hook that hands it back does not mean to be awaited. */
function resultOf(returned: unknown, bean: unknown): unknown {
  return returned === bean ? returned : awaited(returned);
}

function* applyBeforeInstantiation(processors: readonly Processor[], creation: Creation, name: string): Work {
  for (const processor of processors) {
    if (creation.instantiated) return;
    const bean: unknown = yield awaited(
      processor.postProcessBeforeInstantiation?.(creation.entry.definition.type, name),
    );
    if (bean != null) Object.assign(creation, { bean, instantiated: true });
  }
}

const merged = /* @__PURE__ */ new WeakSet<Entry>();

function* applyToMergedDefinition(processors: readonly Processor[], creation: Creation, name: string): Work {
  const { entry, raw } = creation;
  const { container, definition } = entry;
  const interested = processors.filter((each) => each.postProcessMergedBeanDefinition);
  if (!interested.length || raw == null || merged.has(entry)) return;
  merged.add(entry);
  const view = viewOf(entry, definition.product && container.entries.get(name));
  const type = Object.getPrototypeOf(raw)?.constructor ?? Object;
  for (const processor of interested) yield awaited(processor.postProcessMergedBeanDefinition!(view, type, name));
  creation.properties = definition.properties;
}

/** Creations whose injection a post-processor has called off. */
const unpopulated = /* @__PURE__ */ new WeakSet<Creation>();

function* applyAfterInstantiation(processors: readonly Processor[], creation: Creation, name: string): Work {
  const { raw } = creation;
  yield* applyToMergedDefinition(processors, creation, name);
  for (const processor of processors) {
    if ((yield resultOf(processor.postProcessAfterInstantiation?.(raw, name), raw)) !== false) continue;
    creation.properties = undefined;
    unpopulated.add(creation);
    return;
  }
}

function* applyBeforePopulation(processors: readonly Processor[], creation: Creation, name: string): Work {
  const { raw } = creation;
  if (unpopulated.has(creation)) return;
  for (const processor of processors) {
    if (!processor.postProcessProperties) continue;
    const properties = toPropertyMap(creation.properties);
    const result: unknown = yield resultOf(processor.postProcessProperties(properties, raw, name), raw);
    creation.properties = fromPropertyMap(result instanceof Map ? result : properties, creation.properties);
  }
}

/** Each processor is given what the one before it returned. As in Spring, `null` ends the chain. */
function applyAroundInitialization(hook: keyof api.BeanPostProcessor) {
  return function* (processors: readonly Processor[], creation: Creation, name: string): Work {
    for (const processor of processors) {
      const result: unknown = yield resultOf(processor[hook]?.(creation.bean, name), creation.bean);
      if (result === null) return;
      creation.bean = result ?? creation.bean;
    }
  };
}

function hooksOf(processors: readonly Processor[]): BeanHooks {
  const hook =
    (step: "instantiate" | "populate" | "initialize", apply: typeof applyBeforePopulation, evenIfBare = false) =>
    (creation: Creation): unknown => {
      const { definition } = creation.entry;
      if ((definition.bare && !evenIfBare) || (definition.onlyStep ?? step) !== step) return;
      return new Step(apply(processors, creation, beanNameOf(definition)));
    };
  return {
    applies: () => true,
    beforeInstantiation: hook("instantiate", applyBeforeInstantiation),
    afterInstantiation: hook("populate", applyAfterInstantiation),
    beforePopulation: hook("populate", applyBeforePopulation),
    earlyReference: (raw, { entry }) =>
      processors.reduce((bean, each) => each.getEarlyBeanReference?.(bean, beanNameOf(entry.definition)) ?? bean, raw),
    beforeInitialization: hook("initialize", applyAroundInitialization("postProcessBeforeInitialization")),
    afterInitialization: hook("initialize", applyAroundInitialization("postProcessAfterInitialization"), true),
    destroyCallbacks: ({ entry, raw }) =>
      processors
        .filter((each) => each.postProcessBeforeDestruction)
        .map((each) => (): unknown => {
          if (each.requiresDestruction?.(raw) === false) return;
          return each.postProcessBeforeDestruction!(raw, beanNameOf(entry.definition));
        }),
  };
}

const processorsBehind = /* @__PURE__ */ new WeakMap<BeanHooks, readonly Processor[]>();

/** The hooks are replaced rather than changed, so that a bean in creation keeps the processors that it began with. */
export function addPostProcessor(container: Container, processor: api.BeanPostProcessor): void {
  const index = container.hooks.findIndex((hooks) => processorsBehind.has(hooks));
  const processors = [...(processorsBehind.get(container.hooks[index]!) ?? []), processor];
  const hooks = hooksOf(processors);
  processorsBehind.set(hooks, processors);
  if (index < 0) container.hooks.push(hooks);
  else container.hooks[index] = hooks;
  container.changed();
}

function rankOf({ definition }: Entry): number {
  if (declares(definition, "PriorityOrdered")) return 0;
  return declares(definition, "Ordered") || definition.order !== undefined ? 1 : 2;
}

/**
 * Creates and uses the beans of a type in three groups: `PriorityOrdered`, ordered, and the rest.
 * So an earlier group acts on a later one, and may add to it.
 */
function* useInOrder<T>(container: Container, type: string, use: (bean: T, entry: Entry) => unknown): Work {
  const seen = new Set<Entry>();
  for (;;) {
    const left = container.ofType({ type: `weftly#${type}` }).filter((entry) => !seen.has(entry));
    if (!left.length) return;
    const rank = Math.min(...left.map(rankOf));
    const group: Made<T>[] = yield makeInOrder(left.filter((entry) => rankOf(entry) === rank));
    for (const [entry, bean] of group) {
      seen.add(entry);
      try {
        yield callUserCode(container, () => use(bean, entry), bean);
      } catch (cause) {
        throw new BeansError(`Post-processor ${nameAndPlace(entry.definition)} failed: ${messageOf(cause)}`, { cause });
      }
    }
  }
}

function* invokeBeanFactoryPostProcessors(container: Container): Work {
  type RegistryProcessor = api.BeanDefinitionRegistryPostProcessor;
  const { context } = container;
  const first = new Map<Entry, RegistryProcessor>();
  yield* useInOrder<RegistryProcessor>(container, "BeanDefinitionRegistryPostProcessor", (bean, entry) => {
    first.set(entry, bean);
    return bean.postProcessBeanDefinitionRegistry(context);
  });
  for (const bean of first.values()) yield callUserCode(container, () => bean.postProcessBeanFactory?.(context), bean);
  yield* useInOrder<api.BeanFactoryPostProcessor>(
    container,
    "BeanFactoryPostProcessor",
    (bean, entry) => first.has(entry) || bean.postProcessBeanFactory(context),
  );
}

/** Finds the post-processors among the beans. */
export function postProcessors(container: Container): void {
  const add = (processor: api.BeanPostProcessor): void => addPostProcessor(container, processor);
  container.on("postProcess", () => new Step(invokeBeanFactoryPostProcessors(container)));
  container.on("prepare", () => new Step(useInOrder(container, "BeanPostProcessor", add)));
}
