// Sets up the container for one run of a context.
import type { ApplicationContext } from "../application-context.js";
import { Container } from "../core/container.js";
import { newEntry } from "../core/entry.js";
import type { Class } from "../core/table.js";
import { createEnvironment, type Environment, type EnvironmentOptions } from "../environment/environment.js";
import type { BufferingApplicationStartup } from "../features/startup-steps.js";
import type { Context } from "./context.js";
import { tableDefinitions } from "./definitions.js";
import type { BeanScope } from "./interfaces.js";
import { contextEvents } from "./publishing.js";
import { tableOf } from "./root-table.js";

declare module "../core/container.js" {
  interface Container {
    context: Context;
    options: ContextOptions;
    environment: Environment;
    /** Custom scopes by name. */
    scopes: Map<string, BeanScope>;
  }
}

/** Options of `createContext` and `new ApplicationContext`. */
export interface ContextOptions extends EnvironmentOptions {
  /** What `getId()` gives. By default, the root's name with a number that is unique in the process. */
  id?: string;
  /** A running context whose beans this one can use, and to which its events pass. */
  parent?: ApplicationContext;
  /** Finished objects by bean name, such as those that the root declares with `@Provided`. They are not destroyed. */
  beans?: Readonly<Record<string, unknown>>;
  /** Custom scopes by name. A child context has its parent's too. */
  scopes?: Readonly<Record<string, BeanScope>>;
  /** Overrides the root's option of the same name. */
  allowBeanDefinitionOverriding?: boolean;
  /** Overrides the root's option of the same name. */
  allowCircularReferences?: boolean;
  /** Closes the context on SIGTERM and SIGINT. */
  shutdownHook?: boolean;
  /** How many milliseconds a `Lifecycle` bean may take to stop. 30,000 by default. */
  stopTimeout?: number;
  /** Records the steps of starting, with their timings. */
  applicationStartup?: BufferingApplicationStartup;
}

/** The key of the method by which an option's value installs itself, so that only its users carry its code. */
export const INSTALL: unique symbol = Symbol.for("weftly.install");

/** The types under which a context injects itself. */
const CONTEXT_TYPES = ["ApplicationContext", "BeanFactory", "ApplicationEventPublisher"];

/** `weftly dev` puts a set under this key of `globalThis`, and closes its members before a restart. */
function listWhileOpen(container: Container): void {
  const open: Set<Context> | undefined = Reflect.get(globalThis, Symbol.for("weftly.openContexts"));
  if (!open) return;
  container.on("configure", () => open.add(container.context));
  container.on("closed", () => open.delete(container.context));
}

/** A container with the features that every context has, and those that the root's table lists. */
export function newContainer(
  context: Context,
  root: Class | undefined,
  options: ContextOptions,
  parent?: Container,
): Container {
  const table = tableOf(root);
  const container = new Container(table, parent);
  const environment = createEnvironment(options, parent?.environment);
  Object.assign(container, { context, options, environment, scopes: new Map(Object.entries(options.scopes ?? {})) });
  container.allowOverriding = options.allowBeanDefinitionOverriding ?? table.allowBeanDefinitionOverriding ?? false;
  container.allowCircularReferences = options.allowCircularReferences ?? table.allowCircularReferences ?? true;

  for (const name of CONTEXT_TYPES) container.resolvableDependencies.set(`weftly#${name}`, () => context);
  container.resolvableDependencies.set("weftly#Environment", () => environment);
  const definition = { name: "environment", types: ["weftly#Environment"], instance: { value: environment } };
  container.implicitBeans.set(definition.name, newEntry(container, definition));

  options.applicationStartup?.[INSTALL](container);
  for (const feature of [listWhileOpen, tableDefinitions, contextEvents, ...(table.features ?? [])])
    container.use(feature);
  return container;
}
