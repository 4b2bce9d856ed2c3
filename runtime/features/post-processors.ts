import type { Container } from "../core/container.js";
import { declares, type BeanHooks, type Creation, type Entry } from "../core/entry.js";
import { BeansError, messageOf } from "../core/errors.js";
import { makeInOrder, type Made } from "../core/ordering.js";
import { after, call, Step, type Work } from "../core/step.js";
import { fromPropertyMap, toPropertyMap } from "./bean-definition.js";
import { beanNameOf } from "./factory-beans.js";
import type * as api from "./post-processor-interfaces.js";
import { registration } from "./registration.js";

type Processor = api.SmartInstantiationAwareBeanPostProcessor & Partial<api.DestructionAwareBeanPostProcessor>;

/** A hook may return a thenable bean, so only a promise proper is awaited. */
function settled(result: unknown, bean?: unknown): unknown {
  return result !== bean && result instanceof Promise ? new Step(result) : result;
}

function hooksOf(processor: Processor): BeanHooks {
  const nameOf = ({ entry }: { entry: Entry }): string => beanNameOf(entry.definition);
  const replace = (creation: Creation, result: unknown): unknown =>
    after(settled(result, creation.bean), (bean) => void (creation.bean = bean ?? creation.bean));
  const unlessBare =
    (hook: (creation: Creation, name: string) => unknown) =>
    (creation: Creation): unknown =>
      creation.entry.definition.bare || hook(creation, nameOf(creation));

  function* constructed(creation: Creation, name: string): Work {
    const { raw } = creation;
    if (skipped.has(creation)) return;
    if ((yield settled(processor.postProcessAfterInstantiation?.(raw, name))) !== false) return;
    skipped.add(creation);
    creation.properties = undefined;
  }

  function* injecting(creation: Creation, name: string): Work {
    if (skipped.has(creation)) return;
    const properties = toPropertyMap(creation.properties);
    const result: unknown = yield settled(
      processor.postProcessProperties!(properties, creation.raw, name),
      creation.raw,
    );
    creation.properties = fromPropertyMap(result instanceof Map ? result : properties, creation.properties);
  }

  return {
    applies: () => true,
    preparing: unlessBare((creation, name) => {
      if (creation.made) return;
      const result = processor.postProcessBeforeInstantiation?.(creation.entry.definition.type, name);
      return after(settled(result), (bean) => {
        if (bean !== undefined && bean !== null) Object.assign(creation, { bean, made: true });
      });
    }),
    constructed: processor.postProcessAfterInstantiation && unlessBare((...args) => new Step(constructed(...args))),
    injecting: processor.postProcessProperties && unlessBare((...args) => new Step(injecting(...args))),
    early: (bean, creation) => processor.getEarlyBeanReference?.(bean, nameOf(creation)),
    initializing: unlessBare((creation, name) =>
      replace(creation, processor.postProcessBeforeInitialization?.(creation.bean, name)),
    ),
    initialized: (creation) =>
      replace(creation, processor.postProcessAfterInitialization?.(creation.bean, nameOf(creation))),
    destroying:
      processor.postProcessBeforeDestruction &&
      ((finished) =>
        processor.requiresDestruction?.(finished.raw) === false ||
        processor.postProcessBeforeDestruction!(finished.raw, nameOf(finished))),
  };
}

/** Creations whose injection a post-processor has called off. */
const skipped = /* @__PURE__ */ new WeakSet<Creation>();

export function addPostProcessor(container: Container, processor: api.BeanPostProcessor): void {
  container.hooks.push(hooksOf(processor));
  container.changed();
}

function tierOf({ definition }: Entry): number {
  if (declares(definition, "PriorityOrdered")) return 0;
  return declares(definition, "Ordered") || definition.order !== undefined ? 1 : 2;
}

/** Makes and uses the beans of a type a tier at a time, so that earlier ones act on later ones, and may add more. */
function* inTiers<T>(container: Container, type: string, use: (bean: T, entry: Entry) => unknown): Work {
  const seen = new Set<Entry>();
  for (;;) {
    const left = container.ofType({ type: `weftly#${type}` }).filter((entry) => !seen.has(entry));
    if (!left.length) return;
    const tier = Math.min(...left.map(tierOf));
    const made: Made<T>[] = yield makeInOrder(left.filter((entry) => tierOf(entry) === tier));
    for (const [entry, bean] of made) {
      seen.add(entry);
      try {
        yield call(container, () => use(bean, entry), bean);
      } catch (cause) {
        const { name, at } = entry.definition;
        throw new BeansError(`Post-processor '${name}'${at ? ` (${at})` : ""} failed: ${messageOf(cause)}`, { cause });
      }
    }
  }
}

function* postProcessFactory(container: Container): Work {
  const { context } = container;
  const first = new Map<Entry, api.BeanDefinitionRegistryPostProcessor>();
  yield* inTiers<api.BeanDefinitionRegistryPostProcessor>(
    container,
    "BeanDefinitionRegistryPostProcessor",
    (bean, entry) => {
      first.set(entry, bean);
      container.reachable = true;
      return bean.postProcessBeanDefinitionRegistry(context);
    },
  );
  for (const bean of first.values()) yield call(container, () => bean.postProcessBeanFactory?.(context), bean);
  yield* inTiers<api.BeanFactoryPostProcessor>(container, "BeanFactoryPostProcessor", (bean, entry) => {
    container.reachable = true;
    return first.has(entry) || bean.postProcessBeanFactory(context);
  });
}

/** `BeanFactoryPostProcessor` and `BeanPostProcessor`. */
export function postProcessors(container: Container): void {
  container.use(registration);
  container.on("postProcess", () => new Step(postProcessFactory(container)));
  const add = (processor: api.BeanPostProcessor): void => addPostProcessor(container, processor);
  container.on("prepare", () => new Step(inTiers(container, "BeanPostProcessor", add)));
}
