import type { Container } from "../../core/container.js";
import { isSingleton, type Entry } from "../../core/entry.js";
import type { BeanFactory, BeanFactoryAware, FactoryBean, InitializingBean } from "../../context/interfaces.js";
import { createAhead, doGetBean } from "../../core/get-bean.js";
import { currentCreation } from "../../core/user-code.js";
import { each, runSync } from "../../core/step.js";
import type { Class } from "../../core/table.js";
import { isAdvice } from "../advice.js";
import { isAdvisor, type AnyAdvisor } from "../advisors.js";
import { AopConfigError } from "../errors.js";
import { namesIn, type NameList } from "../name-pattern.js";
import { factoryFor, isTargetSource, ProxyFactory } from "../proxy-factory.js";
import { EmptyTargetSource } from "../targets/empty.js";
import type { TargetSource } from "../targets/target-source.js";
import { beanFacts } from "./bean-facts.js";
import { containerBehind } from "./bean-targets.js";
import { isAdviceBean } from "./infrastructure.js";
import { advisorsNamed, entriesNamed } from "./named-advisors.js";
import { ProxyBeanSettings, type ProxyBeanOptions } from "./proxy-settings.js";
import { withoutRepeats } from "./repeats.js";

/** What a `ProxyFactoryBean` takes. Give one of `target`, `targetName` and `targetSource`. */
export interface ProxyFactoryBeanOptions<T extends object> extends ProxyBeanOptions {
  target?: T;
  /** The name of the target's bean. */
  targetName?: string;
  targetSource?: TargetSource<T>;
  /** `false` makes a new proxy for each lookup, with new instances of prototype targets and advice. */
  singleton?: boolean;
}

/** A bean that stands for a proxy of its target, with the advice of the beans in `interceptorNames`. */
export class ProxyFactoryBean<T extends object = object>
  extends ProxyBeanSettings
  implements FactoryBean<T>, BeanFactoryAware, InitializingBean
{
  target?: T;
  /** The name of the target's bean. With no target at all, the last of `interceptorNames` is taken for it. */
  targetName?: string;
  targetSource?: TargetSource<T>;
  /** `false` makes a new proxy for each lookup, with new instances of prototype targets and advice. */
  singleton: boolean = true;
  /** In a bean file: the types that the proxy is injected as, in place of its target's. The build reads it. */
  proxyInterfaces: NameList = [];
  #container: Container | undefined;
  #own: Entry | undefined;
  #proxy: T | undefined;

  constructor(options: ProxyFactoryBeanOptions<T> = {}) {
    super();
    this.configure(options);
  }

  /** The same as `proxyInterfaces`. */
  set interfaces(names: NameList) {
    this.proxyInterfaces = names;
  }

  setBeanFactory(beanFactory: BeanFactory): void {
    this.#container = containerBehind(beanFactory);
    this.#own = currentCreation()?.entry;
  }

  /** Makes the singletons that the proxy needs while they can be awaited, so that `getObject` need not wait. */
  afterPropertiesSet(): unknown {
    const { interceptors, target } = this.#names();
    const entries = [...interceptors, ...(target ? [target] : [])].flatMap((name) => entriesNamed(this.#beans(), name));
    return each(
      entries.filter(({ definition }) => isSingleton(definition)),
      (entry) => createAhead(entry, this.#own!),
    );
  }

  getObject(): T {
    if (this.#proxy) return this.#proxy;
    const proxy = this.#newFactory().getProxy();
    // A cycle may have come through here meanwhile.
    return this.singleton ? (this.#proxy ??= proxy) : proxy;
  }

  getObjectType(): Class | undefined {
    const { target } = this.#names();
    const named = target === undefined ? undefined : this.#beans().find(target);
    const known = (this.targetSource ?? this.target ?? named?.bean) as T | undefined;
    return known ? new ProxyFactory(known).targetClass : named?.definition.type;
  }

  isSingleton(): boolean {
    return this.singleton;
  }

  /** The proxy is made at start-up, so that a fault in its advisors shows then. */
  isEagerInit(): boolean {
    return true;
  }

  #newFactory(): ProxyFactory<T> {
    const names = this.#names();
    const advisors = names.interceptors.length
      ? runSync(advisorsNamed(this.#beans(), names.interceptors, this.#own))
      : [];
    const named = names.target === undefined ? undefined : this.#beans().select({ bean: names.target });
    const target = named ? (runSync(doGetBean(named, this.#own, [])) as T) : this.target;
    if (names.target !== this.targetName && (isAdvisor(target) || (typeof target === "object" && isAdvice(target)))) {
      throw noTarget();
    }
    const entry = named ?? [...(this.#own?.dependencies ?? [])].find(({ bean }) => target && bean === target);
    const { frozen, opaque, exposeProxy, asyncMethods } = this;
    const facts = this.#own ? beanFacts(this.#own) : {};
    const factory = factoryFor<T>({ ...facts, declared: (entry && beanFacts(entry).declared) ?? facts.declared });
    Object.assign(factory, { frozen, opaque, exposeProxy, asyncMethods });
    const source = this.targetSource ?? (isTargetSource(target) ? (target as TargetSource<T>) : undefined);
    if (source) factory.setTargetSource(source);
    else if (target === undefined && !named) factory.setTargetSource(new EmptyTargetSource());
    else factory.setTarget(target!);
    return factory.addAdvisors(...withoutRepeats(advisors as AnyAdvisor[], target, entry, this.#own));
  }

  #names(): { interceptors: string[]; target: string | undefined } {
    const interceptors = namesIn(this.interceptorNames);
    const given = (["target", "targetName", "targetSource"] as const).filter((key) => this[key] !== undefined);
    if (given.length > 1) throw new AopConfigError(`A ProxyFactoryBean has both ${given.join(" and ")}. Keep one.`);
    if (given.length === 1) return { interceptors, target: this.targetName };
    const last = interceptors.at(-1);
    if (last === undefined) throw noTarget();
    const beans = this.#beans();
    if (!last.includes("*") && !isAdviceBean(beans.select({ bean: last })!.definition)) {
      return { interceptors: interceptors.slice(0, -1), target: last };
    }
    // As in Spring, a proxy of interfaces needs no target: its interceptors answer.
    if (namesIn(this.proxyInterfaces).length === 0) throw noTarget();
    return { interceptors, target: undefined };
  }

  #beans(): Container {
    if (this.#container) return this.#container;
    throw new AopConfigError(
      "This ProxyFactoryBean has no context to find its beans in. Declare it as a bean of type ProxyFactoryBean<T>. " +
        "If it is one, and its target needs the proxy in turn, give it targetName in place of target.",
    );
  }
}

function noTarget(): AopConfigError {
  return new AopConfigError(
    "A ProxyFactoryBean has no target. Set target, targetName or targetSource. If the target needs the proxy in " +
      "turn, use targetName. For a proxy whose interceptors answer every call, give it an EmptyTargetSource.",
  );
}
