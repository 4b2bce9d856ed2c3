// Reads Nest's records of providers, which it calls wrappers. Versions 11 and 12 agree on all that is used here.
import type { NestContainer } from "@nestjs/core";
import type { Injector } from "@nestjs/core/injector/injector.js";
import type { InstanceWrapper } from "@nestjs/core/injector/instance-wrapper.js";
import type { Module } from "@nestjs/core/injector/module.js";
import { STATIC_CONTEXT } from "@nestjs/core/injector/constants.js";

export type Wrapper = InstanceWrapper<unknown>;

/** The application that a module, or a `ModuleRef`, belongs to. */
export const applicationOf = (holder: object): NestContainer => (holder as { container: NestContainer }).container;

export const modulesOf = (application: NestContainer): Module[] => [...application.getModules().values()];

/** Providers and controllers, and then guards, pipes and the like. */
export function wrappersOf(modules: readonly Module[]): Wrapper[] {
  return [
    ...modules.flatMap(({ providers, controllers }) => [...providers.values(), ...controllers.values()]),
    ...modules.flatMap(({ injectables }) => [...injectables.values()]),
  ];
}

/** The class that Nest calls `new` on, if it does. */
export const classOf = ({ metatype, inject }: Wrapper): unknown => (inject ? undefined : metatype);

export const isMade = (wrapper: Wrapper): boolean => !!wrapper.getInstanceByContextId(STATIC_CONTEXT).isResolved;

/** Whether the application has one instance. Nest knows that only once it has tried to make the provider. */
export const isStatic = (wrapper: Wrapper): boolean => !wrapper.isTransient && wrapper.isDependencyTreeStatic();

export function setInstance(wrapper: Wrapper, instance: unknown): void {
  wrapper.setInstanceByContextId(STATIC_CONTEXT, { instance, isResolved: true, isPending: false });
}

/** Has Nest make a provider now, or waits for it if Nest has begun. */
export function load(injector: Injector, wrapper: Wrapper): Promise<void> {
  const [host, token] = [wrapper.host!, wrapper.token];
  const given = wrapper as InstanceWrapper<object>;
  if (host.controllers.get(token) === wrapper) return injector.loadController(given, host);
  return host.providers.get(token) === wrapper
    ? injector.loadProvider(given, host)
    : injector.loadInjectable(given, host);
}

/** A provider with all that Nest has so far found it to need, directly or not. */
export function withDependencies(wrapper: Wrapper): Set<Wrapper> {
  const all = new Set([wrapper]);
  for (const each of all) {
    const properties = each.getPropertiesMetadata()?.map((property) => property.wrapper) ?? [];
    for (const needed of [...(each.getCtorMetadata() ?? []), ...properties]) if (needed) all.add(needed);
  }
  return all;
}

export const labelOf = ({ name, host }: Wrapper): string => `${String(name)} of ${host?.name}`;
