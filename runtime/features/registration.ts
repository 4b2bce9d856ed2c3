import type { Container } from "../core/container.js";
import type { Entry } from "../core/entry.js";
import { BeansError, ContextStateError } from "../core/errors.js";
import { registerIfActive } from "../context/definitions.js";
import { unregister } from "../core/registry.js";
import type { Class, Definition } from "../core/table.js";
import { AWARE_OF } from "./aware.js";
import {
  fromPropertyMap,
  toDependency,
  withCallback,
  type BeanDefinition,
  type RegisteredBeanDefinition,
} from "./bean-definition.js";
import { viewOf } from "./definition-view.js";
import type { BeanPostProcessor } from "./post-processor-interfaces.js";
import { addPostProcessor } from "./post-processors.js";

declare module "../core/container.js" {
  interface Container {
    registry?: DefinitionRegistry;
  }
}

/** What stands behind a context's methods for changing definitions. */
export interface DefinitionRegistry {
  /** `compiled` is what the build knows of the class or factory, where it saw the call. */
  register(name: string, definition: Class | BeanDefinition, compiled?: Partial<Definition>): void;
  remove(name: string): void;
  view(name: string): RegisteredBeanDefinition;
  addPostProcessor(processor: BeanPostProcessor): void;
}

/** Methods that mark an interface beyond doubt, and the interfaces that they imply. */
function interfacesByMethod(): [method: string, ...interfaces: string[]][] {
  const hooks = [
    "BeforeInitialization",
    "AfterInitialization",
    "BeforeInstantiation",
    "AfterInstantiation",
    "Properties",
    "BeforeDestruction",
  ];
  return [
    ...AWARE_OF.map((what): [string, string] => [`set${what}`, `${what}Aware`]),
    ...hooks.map((hook): [string, string] => [`postProcess${hook}`, "BeanPostProcessor"]),
    ["postProcessBeanFactory", "BeanFactoryPostProcessor"],
    ["postProcessBeanDefinitionRegistry", "BeanDefinitionRegistryPostProcessor"],
    ["afterSingletonsInstantiated", "SmartInitializingSingleton"],
    ["isAutoStartup", "SmartLifecycle", "Lifecycle"],
    ["getPhase", "SmartLifecycle", "Lifecycle"],
  ];
}

/** For a class that the call does not name: what the table says of it, or else what its methods show. */
function describe(container: Container, type: Class | undefined): Partial<Definition> {
  if (!type) return {};
  const known = container.definitions.find((each) => each.type === type && !each.factory && !each.supplier);
  if (known) {
    const { types, args, properties, init, destroy, listeners, annotations, weave, product } = known;
    return {
      implements: known.implements,
      types,
      args,
      properties,
      init,
      destroy,
      listeners,
      annotations,
      weave,
      product,
    };
  }
  const has = (method: string): boolean => method in type.prototype;
  const interfaces = interfacesByMethod().flatMap(([method, ...names]) => (has(method) ? names : []));
  return {
    types: [...new Set(interfaces)].map((name) => `weftly#${name}`),
    init: has("afterPropertiesSet") ? ["afterPropertiesSet"] : undefined,
  };
}

function toDefinition(name: string, given: BeanDefinition, compiled: Partial<Definition>): Definition {
  const { factory, args = [], properties = {}, initMethod, destroyMethod, ...settings } = given;
  const type = settings.type ?? compiled.type;
  if (!type && !factory) throw new BeansError(`The definition of '${name}' needs a \`type\` or a \`factory\`.`);
  const injected = compiled.properties ?? [];
  const definition: Definition = {
    ...compiled,
    ...Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined)),
    name,
    args: [
      ...args.map(toDependency),
      ...((factory && !compiled.supplier ? undefined : compiled.args)?.slice(args.length) ?? []),
    ],
    properties: [
      ...injected.filter(({ member }) => !Object.hasOwn(properties, member)),
      ...fromPropertyMap(Object.entries(properties), injected),
    ],
    init: withCallback(compiled.init, initMethod),
    destroy: withCallback(compiled.destroy, destroyMethod),
    maker: undefined,
  };
  if (factory) {
    const async = compiled.supplier?.async ?? Object.prototype.toString.call(factory) === "[object AsyncFunction]";
    definition.supplier = { get: factory, async };
  } else if (!compiled.args && !given.args && type!.length > 0) {
    throw new BeansError(
      `The build did not see which class '${name}' is, so its constructor cannot be injected. ` +
        `Name the class in the call of registerBeanDefinition, in compiled code, or give \`args\`.`,
    );
  }
  return definition;
}

/** `registerBeanDefinition` and its kin. */
export function definitionRegistry(container: Container): void {
  const views = new WeakMap<Entry, RegisteredBeanDefinition>();
  const local = (name: string): Entry =>
    container.assertActive().own(name) ?? (container.select({ bean: name }), notLocal(name));
  const refuseIfMade = (name: string): void => {
    const made = [container.own(name), container.own(`&${name}`)].some(
      (entry) => entry?.ready && !entry.definition.instance,
    );
    if (made)
      throw new ContextStateError(`Bean '${name}' has been made, so its definition cannot be replaced or removed.`);
  };
  container.registry = {
    register(name, given, compiled) {
      const settings = typeof given === "function" ? { type: given } : given;
      if (container.allowOverriding) refuseIfMade(name);
      const definition = toDefinition(name, settings, compiled ?? describe(container, settings.type));
      const template = container.table.templates?.find((each) => each.template === compiled?.template);
      if (template) {
        definition.weave = template.weave;
        definition.product &&= { ...definition.product, weave: template.product?.weave };
      }
      registerIfActive(container, definition);
    },
    remove(name) {
      refuseIfMade(name);
      unregister(container, local(name).definition.name);
    },
    view(name) {
      const entry = local(name);
      const factory = container.entries.get(`&${entry.definition.name}`);
      if (!views.has(entry)) views.set(entry, factory ? viewOf(factory, entry) : viewOf(entry));
      container.changed();
      return views.get(entry)!;
    },
    addPostProcessor: (processor) => addPostProcessor(container, processor),
  };
}

function notLocal(name: string): never {
  throw new BeansError(`Bean '${name}' belongs to a parent context.`);
}
