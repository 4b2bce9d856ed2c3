// Gives Nest's providers to the context's beans.
import { Logger } from "@nestjs/common";
import type { Injector } from "@nestjs/core/injector/injector.js";
import type { Module } from "@nestjs/core/injector/module.js";
import type { Entry } from "../core/entry.js";
import { BeansError, NoSuchBeanDefinitionError } from "../core/errors.js";
import { append } from "../core/maps.js";
import { after, Step, type Work } from "../core/step.js";
import type { Class } from "../core/table.js";
import { onBehalfOf } from "./instances.js";
import type { NestSide } from "./internal.js";
import type { Tasks } from "./tasks.js";
import { classOf, isMade, isStatic, labelOf, load, withDependencies, wrappersOf, type Wrapper } from "./wrappers.js";

/** After this many milliseconds, a wait for a provider is logged. */
const LONG_WAIT = 10_000;

export class Providers implements NestSide {
  readonly byToken = new Map<unknown, Wrapper[]>();
  readonly byClass = new Map<unknown, Wrapper[]>();
  /** The entries that stand for a provider. */
  readonly bound = new Map<Entry, readonly Wrapper[]>();

  constructor(
    modules: readonly Module[],
    private readonly injector: Injector,
    private readonly tasks: Tasks,
    /** Whether the context has yet to finish an instance. */
    private readonly isUnfinished: (instance: unknown) => boolean,
  ) {
    for (const wrapper of wrappersOf(modules)) {
      append(this.byToken, wrapper.token, wrapper);
      append(this.byClass, classOf(wrapper), wrapper);
    }
  }

  bind(entry: Entry, wrappers = this.#wrappersFor(entry.definition.type)): boolean {
    if (wrappers.length === 0) return false;
    this.bound.set(entry, wrappers);
    entry.customGet = () =>
      after(
        onBehalfOf(entry, () => new Step(this.#get(wrappers))),
        (instance) => {
          if (this.isUnfinished(instance)) return instance;
          // A test's stand-in need not have the listeners of the class.
          const { definition, container } = entry;
          const listeners = definition.listeners?.filter(({ member }) => member in Object(instance));
          if (listeners?.length !== definition.listeners?.length) {
            definition.listeners = listeners;
            container.changed();
          }
          entry.ready = true;
          return (entry.bean = instance);
        },
      );
    return true;
  }

  /** A class is found by its token or, failing that, wherever Nest constructs it. A guard may be a provider too. */
  #wrappersFor(token: unknown): readonly Wrapper[] {
    const all = this.byToken.get(token) ?? this.byClass.get(token) ?? [];
    const providers = all.filter((wrapper) => wrapper.host!.providers.get(wrapper.token) === wrapper);
    return providers.length > 0 ? providers : all;
  }

  parameter(type: Class, index: number): unknown {
    const metadata = <T>(key: string): T[] => (Reflect.getMetadata(key, type) as T[] | undefined) ?? [];
    const named = metadata<{ index: number; param: unknown }>("self:paramtypes").find((each) => each.index === index);
    const token = (named?.param as { forwardRef?(): unknown } | undefined)?.forwardRef?.() ?? named?.param;
    const wrappers = token === undefined ? [] : this.#wrappersFor(token);
    if (wrappers.length > 0) return new Step(this.#get(wrappers));
    if (metadata<number>("optional:paramtypes").includes(index)) return undefined;
    const name = typeof token === "function" ? token.name : String(token);
    throw new NoSuchBeanDefinitionError(
      `No module of the Nest application provides the token ${name}. Import the module that does.`,
    );
  }

  *#get(wrappers: readonly Wrapper[]): Work {
    const wrapper = wrappers[0]!;
    if (wrappers.length > 1) {
      throw new BeansError(
        `Nest makes it more than once: as ${wrappers.map(labelOf).join(" and as ")}. ` +
          `List it in one module, export it there, and import that module.`,
      );
    }
    const instance: unknown = yield* this.instanceOf(wrapper, (needed) => this.tasks.unblock(needed));
    if (isStatic(wrapper)) return instance;
    throw new BeansError(
      `Nest has no single instance of ${labelOf(wrapper)}, as it or something that it takes is request-scoped or ` +
        `transient. So no bean can hold it, and no listener, schedule or destroy method of it can be called. ` +
        `Give it Nest's default scope, or get it with moduleRef.resolve().`,
    );
  }

  /** Has Nest make a provider. Meanwhile, `unblock` must deal with the tasks that hold up what the provider needs. */
  *instanceOf(wrapper: Wrapper, unblock: (needed: ReadonlySet<Wrapper>) => Work): Work {
    let outcome: { readonly error?: unknown; readonly failed?: true } | undefined;
    const isReady = (): boolean => (isMade(wrapper) || !!outcome) && !this.isUnfinished(wrapper.instance);
    if (!isMade(wrapper)) {
      const end = (ended: typeof outcome): void => ((outcome = ended), this.tasks.wake());
      load(this.injector, wrapper).then(
        () => end({}),
        (error: unknown) => end({ error, failed: true }),
      );
    }
    for (let warnAt = Date.now() + LONG_WAIT; !isReady();) {
      yield new Step(unblock(withDependencies(wrapper)));
      if (!isReady()) yield new Step(this.tasks.changed());
      if (Date.now() < warnAt) continue;
      warnAt = Infinity;
      new Logger("WeftlyModule").warn(
        `The context is still waiting for ${labelOf(wrapper)}. If a factory of Nest's awaits a bean that needs ` +
          `this provider, the two wait for each other: list the bean under "inject" instead.`,
      );
    }
    if (outcome?.failed) throw outcome.error;
    // Nest keeps the promise that is given as `useValue`, until something injects it.
    return wrapper.async ? yield new Step(Promise.resolve(wrapper.instance)) : wrapper.instance;
  }
}
