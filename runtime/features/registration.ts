// Adds, reads, changes and removes definitions at run time.
import { changeDefinitions } from "../context/context.js";
import { registerIfActive } from "../context/definitions.js";
import type { ObjectFactory } from "../context/interfaces.js";
import type { Container } from "../core/container.js";
import type { Entry } from "../core/entry.js";
import { BeansError, ContextStateError } from "../core/errors.js";
import { NotTransformedError } from "../core/not-transformed.js";
import { unregister } from "../core/registry.js";
import type { Class, Definition, TypeKey, TypeToken } from "../core/table.js";
import {
  fromPropertyMap,
  toDependency,
  withCallback,
  type BeanDefinition,
  type RegisteredBeanDefinition,
} from "./bean-definition.js";
import { assertInjectable, describeClass, type Compiled } from "./class-definitions.js";
import { recordChanges, viewOf } from "./definition-view.js";
import type { BeanPostProcessor } from "./post-processor-interfaces.js";
import { addPostProcessor } from "./post-processors.js";

declare module "../core/container.js" {
  interface Container {
    registry?: DefinitionRegistry;
  }
}

function toDefinition(name: string, given: BeanDefinition, compiled: Compiled): Definition {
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
  } else if (!given.args) {
    const fix = "Name the class in the call of registerBeanDefinition, in compiled code, or give `args`.";
    assertInjectable(type!, compiled, name, fix);
  }
  return definition;
}

function localEntry(container: Container, name: string): Entry {
  const entry = container.select({ bean: name })!;
  if (entry.container !== container) throw new BeansError(`Bean '${name}' belongs to a parent context.`);
  return entry;
}

function assertNotCreated(container: Container, name: string): void {
  const isCreated = (entry?: Entry): boolean => !!entry?.ready && !entry.definition.instance;
  if (isCreated(container.own(name)) || isCreated(container.own(`&${name}`)))
    throw new ContextStateError(`Bean '${name}' has been made, so its definition cannot be replaced or removed.`);
}

/** Reads the arguments of `registerResolvableDependency`, of which the build makes the first a `TypeToken`. */
function readResolvable(args: unknown[]): [TypeKey, () => unknown] {
  const [token, value] = [args[0] as Partial<TypeToken> | undefined, args.at(-1) as Partial<ObjectFactory<unknown>>];
  if (args.length < 2 || typeof token?.type !== "string")
    throw new NotTransformedError("The call of registerResolvableDependency");
  // As in Spring, a factory is asked at each injection, unless it is itself of the type.
  const isFactory = typeof value?.getObject === "function" && !(token.class && value instanceof token.class);
  return [token.type, isFactory ? () => value.getObject!() : () => value];
}

function viewNamed(container: Container, name: string): RegisteredBeanDefinition {
  const entry = localEntry(container, name);
  const factory = container.entries.get(`&${entry.definition.name}`);
  // The caller may change the view's arguments and properties in place, unseen.
  container.changed();
  return factory ? viewOf(factory, entry) : viewOf(entry);
}

/** What stands behind a context's methods for changing definitions. */
export class DefinitionRegistry {
  constructor(private readonly current: Container) {}

  register(name: string, given: Class | BeanDefinition, compiled?: Compiled): void {
    const settings = typeof given === "function" ? { type: given } : given;
    this.#change((container) => {
      if (container.allowOverriding) assertNotCreated(container, name);
      registerIfActive(container, toDefinition(name, settings, describeClass(container, settings.type, compiled)));
    });
  }

  remove(name: string): void {
    this.#change((container) => {
      assertNotCreated(container, name);
      unregister(container, localEntry(container, name).definition.name);
    });
  }

  view(name: string): RegisteredBeanDefinition {
    if (this.current.state !== "new" || !this.current.preview) return viewNamed(this.current.assertActive(), name);
    const view = viewNamed(this.current.preview(), name);
    const repeatOn = recordChanges(view);
    this.#change((container) => repeatOn(viewNamed(container, name)));
    return view;
  }

  registerResolvable(args: unknown[]): void {
    const dependency = readResolvable(args);
    this.#change((container) => {
      container.resolvableDependencies.set(...dependency);
      container.changed();
    });
  }

  addPostProcessor(processor: BeanPostProcessor): void {
    this.#change((container) => addPostProcessor(container, processor));
  }

  #change(apply: (container: Container) => unknown): void {
    changeDefinitions(this.current.context, apply);
  }
}

/** `registerBeanDefinition` and its kin. */
export function definitionRegistry(container: Container): void {
  container.registry = new DefinitionRegistry(container);
}
