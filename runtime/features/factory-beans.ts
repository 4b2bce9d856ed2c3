import type { Container } from "../core/container.js";
import { isSingleton, type Entry } from "../core/entry.js";
import type { FactoryBean } from "../context/interfaces.js";
import { doGetBean, getOrCreateBean } from "../core/get-bean.js";
import { unregister } from "../core/registry.js";
import { after, each } from "../core/step.js";
import type { Definition } from "../core/table.js";
import { identityOf, pick } from "./definition-parts.js";

/** The name that a bean was given, which for a factory is without the `&`. */
export function beanNameOf({ name, product }: Definition): string {
  return product ? name.slice(1) : name;
}

function productOf(factory: Definition, { type, types, async, weave }: NonNullable<Definition["product"]>): Definition {
  return {
    ...identityOf(factory),
    ...pick(factory, "scope", "proxy", "inner"),
    ...{ type, types, weave, lazy: true, bare: true },
    args: [{ bean: `&${factory.name}` }],
    supplier: { async, get: (bean: FactoryBean<unknown>) => bean.getObject() },
  };
}

/** `FactoryBean`: each such definition becomes two beans, the product as `name` and the factory as `&name`. */
export function factoryBeans(container: Container): void {
  const factories = new WeakSet<Definition>();
  const productFor = ({ definition }: Entry): Entry | undefined => container.entries.get(beanNameOf(definition));

  container.onEntry.push(({ definition }) => {
    const { name, product } = definition;
    if (factories.has(definition) || definition.abstract) return;
    // Whatever takes the product's name takes the factory's place too.
    if (container.entries.has(`&${name}`)) unregister(container, `&${name}`);
    if (!product) return;
    const entry = container.register(productOf(definition, product), true);
    const own = { ...definition, name: `&${name}`, aliases: undefined };
    factories.add(own);
    const factory = container.register(own, true);
    // The factory says whether its product is shared, so it must exist first.
    entry.customGet ??= (_owner, args) => {
      if (factory.ready || !isSingleton(own)) return getOrCreateBean(entry, args);
      return after(doGetBean(factory, entry), () => (entry.ready ? entry.bean : getOrCreateBean(entry, args)));
    };
  });

  container.hooks.push({
    applies: (definition) => definition.product,
    afterCreation({ entry }) {
      const product = productFor(entry)?.definition;
      if (!entry.ready || !product) return;
      const factory = entry.bean as FactoryBean<unknown>;
      if (factory.isSingleton?.() === false) product.scope = "prototype";
      const type = factory.getObjectType?.();
      if (!type || type === product.type) return;
      product.type = type;
      container.changed();
    },
  });

  container.on("created", () =>
    each(container.entries.values(), (entry) => {
      const { product, lazy } = entry.definition;
      const made = product && entry.ready && !lazy && productFor(entry);
      if (!made || !isSingleton(made.definition)) return;
      return ((entry.bean as FactoryBean<unknown>).isEagerInit?.() ?? product.async) && doGetBean(made);
    }),
  );
}
