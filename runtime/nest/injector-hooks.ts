// Nest has no hook between making an instance and handing it on, so four methods of its injector are wrapped.
// For an application without WeftlyModule they only call through.
import { ModuleRef, type NestContainer } from "@nestjs/core";
import { Injector } from "@nestjs/core/injector/injector.js";
import { applicationOf, type Wrapper } from "./wrappers.js";

export interface InjectorHooks {
  /** May change the tokens that a class's constructor asks for. */
  tokensOf(wrapper: Wrapper, tokens: unknown[]): void;
  /** The arguments for a constructor or factory, given those that Nest has found. */
  argumentsOf(wrapper: Wrapper, found: readonly unknown[]): Promise<unknown[]>;
  /** Sees a new instance. It may give a function, which is awaited once Nest has set the instance's properties. */
  made(wrapper: Wrapper | undefined, instance: unknown): (() => Promise<unknown>) | undefined;
}

type Method = (this: never, ...args: never[]) => unknown;
type Instantiate = (args: unknown[], ...rest: unknown[]) => Promise<void>;

function wrap<Own extends Method>(type: { prototype: object }, name: string, around: (original: Own) => Own): void {
  const original: unknown = Reflect.get(type.prototype, name);
  if (typeof original !== "function")
    throw new TypeError(`WeftlyModule cannot work with this @nestjs/core, which has no ${name}. Use version 11 or 12.`);
  Reflect.set(type.prototype, name, around(original as Own));
}

let isInstalled = false;

/** `find` is asked once for each application, when its modules are known and before any provider is made. */
export function installHooks(
  find: (application: NestContainer, injector: Injector) => InjectorHooks | undefined,
): void {
  if (isInstalled) return;
  isInstalled = true;
  const known = new WeakMap<NestContainer, InjectorHooks | undefined>();
  const hooksOf = ({ host }: Wrapper): InjectorHooks | undefined => host && known.get(applicationOf(host));
  /** What is left to do for an instance, by the arguments that it was made with. */
  const unfinished = new WeakMap<unknown[], ReturnType<InjectorHooks["made"]>>();

  type Resolve = (this: Injector, ...args: [Wrapper, object, unknown, Instantiate, ...unknown[]]) => Promise<void>;
  wrap<Resolve>(Injector, "resolveConstructorParams", (original) => {
    return async function (wrapper, module, inject, instantiate, ...rest) {
      const application = applicationOf(module);
      if (application && !known.has(application)) known.set(application, find(application, this));
      const hooks = known.get(application);
      const hooked: Instantiate = async (found, ...more) => {
        const args = await hooks!.argumentsOf(wrapper, found);
        await instantiate(args, ...more);
        await unfinished.get(args)?.();
      };
      return original.call(this, wrapper, module, inject, hooks ? hooked : instantiate, ...rest);
    };
  });

  wrap<(this: Injector, wrapper: Wrapper) => [unknown[], unknown]>(Injector, "getClassDependencies", (original) => {
    return function (wrapper) {
      const dependencies = original.call(this, wrapper);
      hooksOf(wrapper)?.tokensOf(wrapper, dependencies[0]);
      return dependencies;
    };
  });

  type Make = (this: Injector, args: unknown[], wrapper: Wrapper, ...rest: unknown[]) => Promise<unknown>;
  wrap<Make>(Injector, "instantiateClass", (original) => {
    return function (args, wrapper, ...rest) {
      const made = original.call(this, args, wrapper, ...rest);
      const hooks = hooksOf(wrapper);
      return hooks ? made.then((instance) => (unfinished.set(args, hooks.made(wrapper, instance)), instance)) : made;
    };
  });

  // `moduleRef.create` calls the constructor itself.
  wrap<(this: ModuleRef, ...args: unknown[]) => Promise<unknown>>(ModuleRef, "instantiateClass", (original) => {
    return async function (...args) {
      const instance = await original.apply(this, args);
      await known.get(applicationOf(this))?.made(undefined, instance)?.();
      return instance;
    };
  });
}
