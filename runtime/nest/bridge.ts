// Joins one Nest application and its context.
import type { FactoryProvider } from "@nestjs/common";
import type { NestContainer } from "@nestjs/core";
import type { Injector } from "@nestjs/core/injector/injector.js";
import type { Module } from "@nestjs/core/injector/module.js";
import { addFeature, Context } from "../context/context.js";
import type { Container } from "../core/container.js";
import { newEntry, type Entry } from "../core/entry.js";
import { BeansError } from "../core/errors.js";
import { doGetBean } from "../core/get-bean.js";
import { nameAndPlace } from "../core/registry.js";
import { each, runAsync, Step, type Work } from "../core/step.js";
import type { Class, Definition, Table } from "../core/table.js";
import { replacementFor } from "../features/definition-parts.js";
import type { InjectorHooks } from "./injector-hooks.js";
import { finish, finisherOf, onBehalfOf } from "./instances.js";
import { OPTIONS, type WeftlyModuleOptions } from "./options.js";
import { Providers } from "./providers.js";
import { Task, Tasks } from "./tasks.js";
import { fixSingletons, isBeanToken, settleTokens, wantedBy } from "./tokens.js";
import { classOf, isStatic, labelOf, modulesOf, type Wrapper } from "./wrappers.js";

/** What Nest is told to inject where a bean will go. It is both the token and the value. */
export const BEAN = Symbol("a Weftly bean");

/** What `forRoot` has worked out. It may serve several applications, so it has no state. */
export interface Setup {
  readonly root: Class;
  readonly table: Table;
  readonly tokens: readonly FactoryProvider[];
}

export class Bridge implements InjectorHooks {
  options: WeftlyModuleOptions = {};
  container!: Container;
  /** Lets the context go on to start its `Lifecycle` beans. */
  #proceed = (): void => {};
  #refreshed?: Promise<void>;
  readonly #tasks = new Tasks();
  readonly #providers: Providers;
  readonly #overridden: readonly Wrapper[];
  /** The rows of Nest's classes, by prototype. */
  readonly #rows = new Map<unknown, Definition>();
  /** For each row, what stands for its one instance, and what finishes any of them. */
  readonly #entries = new Map<Definition, { readonly own: Entry; readonly finisher: Entry }>();
  /** The finishing of instances that the options needed. */
  readonly #late: Promise<unknown>[] = [];
  readonly #finishing = new WeakMap<object, Task>();

  constructor(
    application: NestContainer,
    injector: Injector,
    private readonly module: Module,
    private readonly setup: Setup,
  ) {
    const others = modulesOf(application).filter((each) => each !== module);
    const isUnfinished = (instance: unknown): boolean => this.#finishing.get(instance as object)?.isSettled === false;
    this.#providers = new Providers(others, injector, this.#tasks, isUnfinished);
    this.#overridden = settleTokens(module, setup.tokens, this.#providers.byToken);
    for (const row of setup.table.beans) if (row.nest && !row.bare) this.#rows.set(row.type!.prototype, row);
  }

  /** Makes the context's singletons. Its `Lifecycle` beans wait for `proceed`. */
  async start(): Promise<this> {
    try {
      this.options = (await runAsync(() => new Step(this.#loadOptions()))) ?? {};
      const { web: _, ...options } = this.options;
      const context = new Context(this.setup.root, options);
      const gate = new Promise<void>((resolve) => (this.#proceed = resolve));
      await new Promise<void>((atGate, reject) => {
        addFeature(context, (container) => this.#join(container, () => (atGate(), gate)));
        (this.#refreshed = context.refresh()).catch(reject);
      });
    } catch (error) {
      this.#tasks.release({ error });
      throw error;
    }
    fixSingletons(this.module, this.container);
    this.#tasks.release();
    return this;
  }

  *#loadOptions(): Work {
    const early = new Set<Task>();
    const tasks = this.#tasks;
    // eslint-disable-next-line require-yield -- without a context, no task can run
    function* unblock(needed: ReadonlySet<Wrapper>): Work {
      for (const task of tasks.blocking(needed)) {
        if (task.kind === "arguments") {
          throw new BeansError(
            `The options of WeftlyModule need ${labelOf(task.wrapper!)}, which takes a bean. But no bean can be made ` +
              `without the options. Get them from providers that take no beans.`,
          );
        }
        early.add(task);
        task.resolve();
      }
    }
    const options: unknown = yield* this.#providers.instanceOf(this.module.providers.get(OPTIONS)!, unblock);
    // Those that the options needed were used as Nest made them, and get their advice late.
    for (const { wrapper, kind, work } of early) this.#late.push(tasks.add(new Task(wrapper, kind, work)));
    return options;
  }

  #join(container: Container, gate: () => Promise<void>): void {
    if (this.container) throw new BeansError("A context inside Nest cannot be refreshed. Start a new application.");
    this.container = container;
    container.nest = this.#providers;
    container.onEntry.push((own) => {
      const { definition } = own;
      const row = definition.nest && !definition.bare && this.#rows.get(definition.type!.prototype);
      if (row) this.#entries.set(row, { own, finisher: finisherOf(container, definition) });
    });
    container.on("registered", () => {
      for (const wrapper of this.#overridden) this.#override(wrapper);
      for (const { definition } of container.entries.values()) this.#assertMadeOnce(definition);
    });
    container.phaseHooks.unshift(["start", gate]);
  }

  /** What a test gives for one token of a bean is that bean, for all who ask. */
  #override(wrapper: Wrapper): void {
    const original = this.container.select(wantedBy(wrapper), undefined, true)?.definition;
    if (!original) return;
    this.#providers.bind(this.container.register({ ...replacementFor(original), bare: true }, true), [wrapper]);
  }

  #assertMadeOnce(definition: Definition): void {
    const { type, nest, factory, supplier, instance, provided, bare } = definition;
    const [wrapper] = (type && this.#providers.byClass.get(type)) ?? [];
    if (!wrapper || nest || factory || supplier || instance || provided || bare) return;
    throw new BeansError(
      `Bean ${nameAndPlace(definition)} is also listed in ${wrapper.host!.name}, so it would be made twice. ` +
        `Remove it there: every module can inject it. Or take its stereotype off, and let Nest make it.`,
    );
  }

  /** Has every provider that the context must call back at hand, or says why it cannot be. */
  async checkProviders(): Promise<void> {
    await Promise.all(this.#late);
    const isCalledBack = ({ definition: { listeners, destroy } }: Entry, wrappers: readonly Wrapper[]): boolean =>
      !!listeners?.length || (!!destroy?.length && !wrappers.every(isStatic));
    const needed = [...this.#providers.bound].filter((bound) => isCalledBack(...bound));
    await runAsync(() => each(needed, ([entry]) => doGetBean(entry)));
  }

  proceed(): Promise<void> | undefined {
    this.#proceed();
    return this.#refreshed;
  }

  close(): Promise<void> {
    const closed = this.container.context.close();
    this.#proceed();
    return closed;
  }

  #parametersOf(wrapper: Wrapper): NonNullable<NonNullable<Definition["nest"]>["parameters"]> {
    return this.#rows.get((classOf(wrapper) as Class | undefined)?.prototype)?.nest!.parameters ?? [];
  }

  tokensOf(wrapper: Wrapper, tokens: unknown[]): void {
    for (const [index] of this.#parametersOf(wrapper)) {
      if (!this.#providers.byToken.has(tokens[index])) tokens[index] = BEAN;
    }
  }

  async argumentsOf(wrapper: Wrapper, found: readonly unknown[]): Promise<unknown[]> {
    for (const value of found) {
      const task = this.#finishing.get(value as object);
      if (task && !task.isSettled) await task.result;
    }
    if (!isBeanToken(wrapper) && !found.includes(BEAN)) return [...found];
    return (await this.#tasks.add(new Task(wrapper, "arguments", () => this.#resolve(wrapper, found)))) as unknown[];
  }

  #resolve(wrapper: Wrapper, found: readonly unknown[]): Step {
    const { container } = this;
    if (isBeanToken(wrapper)) {
      // Whoever takes the token may outlive a request, and so gets what a singleton would.
      const owner = newEntry(container, { name: String(wrapper.name) });
      return each([wantedBy(wrapper)], (wanted) => container.resolve(wanted, owner));
    }
    const { own, finisher } = this.#entries.get(this.#rows.get((classOf(wrapper) as Class).prototype)!)!;
    const owner = isStatic(wrapper) ? own : finisher;
    const parameters = new Map(this.#parametersOf(wrapper));
    const fill = ([index, value]: [number, unknown]): unknown =>
      value === BEAN ? container.resolve(parameters.get(index)!, owner) : value;
    return onBehalfOf(own, () => each(found.entries(), fill));
  }

  made(wrapper: Wrapper | undefined, instance: unknown): (() => Promise<unknown>) | undefined {
    if (typeof instance !== "object" || !instance || this.#finishing.has(instance)) return;
    if (wrapper && (wrapper.isAlias || isBeanToken(wrapper))) return;
    let prototype: unknown = Object.getPrototypeOf(instance);
    while (prototype && !this.#rows.has(prototype)) prototype = Object.getPrototypeOf(prototype);
    const row = this.#rows.get(prototype);
    if (!row) return;
    const task = new Task(wrapper, "instance", () => this.#finish(row, wrapper, instance));
    this.#finishing.set(instance, task);
    return () => this.#tasks.add(task);
  }

  #finish(row: Definition, wrapper: Wrapper | undefined, instance: object): Step {
    const { own, finisher } = this.#entries.get(row)!;
    if (row.listeners?.length && !this.#providers.bound.has(own)) {
      throw new BeansError(
        `${nameAndPlace(row)} has listeners, but was no provider when the application started, so no event would ` +
          `reach it. List it in a module that is not loaded lazily.`,
      );
    }
    return finish(finisher, instance, wrapper && isStatic(wrapper) ? own : undefined);
  }
}
