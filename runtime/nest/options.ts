import type { FactoryProvider, ModuleMetadata, Provider, Type } from "@nestjs/common";
import type { ContextOptions } from "../context/context.js";
import type { WebScopeOptions } from "../web/web-request.js";

/** The options of `createContext`, but for `shutdownHook`: use Nest's `enableShutdownHooks()`. */
export interface WeftlyModuleOptions extends Omit<ContextOptions, "shutdownHook"> {
  /** Options of the request and session scopes, or `false` to leave requests alone. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- the request of whichever platform is in use
  web?: WebScopeOptions<any> | false;
}

/** A class that gives the options, for `useClass` and `useExisting`. */
export interface WeftlyOptionsFactory {
  createWeftlyOptions(): WeftlyModuleOptions | Promise<WeftlyModuleOptions>;
}

/** How `forRootAsync` gets the options. Give one of `useFactory`, `useClass` and `useExisting`. */
export interface WeftlyModuleAsyncOptions extends Pick<ModuleMetadata, "imports"> {
  useFactory?: FactoryProvider<WeftlyModuleOptions>["useFactory"];
  inject?: FactoryProvider["inject"];
  useClass?: Type<WeftlyOptionsFactory>;
  useExisting?: Type<WeftlyOptionsFactory>;
}

export const OPTIONS = Symbol("WeftlyModuleOptions");

export function optionProviders({ useFactory, inject, useClass, useExisting }: WeftlyModuleAsyncOptions): Provider[] {
  if ([useFactory, useClass, useExisting].filter(Boolean).length !== 1)
    throw new TypeError("WeftlyModule.forRootAsync needs exactly one of useFactory, useClass and useExisting.");
  if (useFactory) return [{ provide: OPTIONS, useFactory, inject }];
  const ask = (factory: WeftlyOptionsFactory): unknown => factory.createWeftlyOptions();
  return [{ provide: OPTIONS, useFactory: ask, inject: [(useClass ?? useExisting)!] }, ...(useClass ? [useClass] : [])];
}
