import type { Container } from "../../core/container.js";
import type { Creation, Entry } from "../../core/entry.js";
import type { BeanFactory, BeanFactoryAware, Ordered } from "../../context/interfaces.js";
import { currentCreation } from "../../core/user-code.js";
import { runSync, Step, type Work } from "../../core/step.js";
import type { Class } from "../../core/table.js";
import type { SmartInstantiationAwareBeanPostProcessor } from "../../features/post-processor-interfaces.js";
import type { ProxyAdvice } from "../advice.js";
import { toAdvisor, type AnyAdvisor } from "../advisors.js";
import { AopConfigError } from "../errors.js";
import { classOf, isObject } from "../members.js";
import { namesIn } from "../name-pattern.js";
import { extendProxy, factoryFor, type ProxyFactory } from "../proxy-factory.js";
import { SingletonTargetSource, type TargetSource } from "../targets/target-source.js";
import { beanFacts } from "./bean-facts.js";
import { containerBehind } from "./bean-targets.js";
import { isInfrastructure } from "./infrastructure.js";
import { advisorsNamed, entriesNamed } from "./named-advisors.js";
import { ProxyBeanSettings, type ProxyBeanOptions } from "./proxy-settings.js";
import { withoutRepeats } from "./repeats.js";
import { customSourceFor, makesTargets, type AnyTargetSourceCreator } from "./target-source-creators.js";

/** What every auto-proxy creator takes. `interceptorNames` are the common interceptors, which all its proxies get. */
export interface AutoProxyOptions extends ProxyBeanOptions {
  /** `false` puts the common interceptors inside a bean's specific ones. */
  applyCommonInterceptorsFirst?: boolean;
  customTargetSourceCreators?: readonly AnyTargetSourceCreator[];
  /** Among creators, the advice of a lower order is further out. */
  order?: number;
}

/** The proxies that creators have made, so that the next creator adds to one and does not wrap it. */
const autoProxies = /* @__PURE__ */ new WeakMap<object, { readonly entry: Entry; readonly factory: ProxyFactory }>();

/** The key of the method by which a built-in creator makes the beans that it needs. It may return a `Step`. */
export const LOAD: unique symbol = Symbol("load");

/** A post-processor that wraps beans in proxies. Extend it, and say in `getAdvicesAndAdvisorsForBean` which. */
export abstract class AbstractAutoProxyCreator
  extends ProxyBeanSettings
  implements SmartInstantiationAwareBeanPostProcessor, BeanFactoryAware, Ordered
{
  /** `false` puts the common interceptors inside a bean's specific ones. */
  applyCommonInterceptorsFirst: boolean = true;
  customTargetSourceCreators: readonly AnyTargetSourceCreator[] = [];
  /** Among creators, the advice of a lower order is further out. */
  order?: number;
  #container: Container | undefined;
  #own: Entry | undefined;
  /** Absent until the beans that this creator needs have been made. */
  #common: readonly AnyAdvisor[] | undefined;
  /** Beans that advise others, whatever their types say. */
  readonly #advising = new Set<Entry | undefined>();
  readonly #handled = new WeakSet<Creation>();

  constructor(options: AutoProxyOptions = {}) {
    super();
    this.configure(options);
  }

  /**
   * A bean's specific advisors and advice, outermost first. An empty list gives it the common interceptors alone,
   * and `undefined` leaves it as it is. `bean` is absent if it has a custom target source.
   */
  protected abstract getAdvicesAndAdvisorsForBean(
    beanClass: Class,
    beanName: string,
    bean: object | undefined,
  ): readonly (AnyAdvisor | ProxyAdvice)[] | undefined;

  /** Override it to leave beans alone, with no custom target source either. Infrastructure never gets here. */
  protected shouldSkip(_beanClass: Class, _beanName: string): boolean {
    return false;
  }

  /** Override it to change a bean's proxy just before it is made. */
  protected customizeProxyFactory(_factory: ProxyFactory, _beanName: string): void {}

  /** The context that this creator is a bean of. */
  protected get beanFactory(): BeanFactory {
    return this.#beans().context;
  }

  getOrder(): number {
    return this.order ?? this.#own?.definition.order ?? Infinity;
  }

  setBeanFactory(beanFactory: BeanFactory): void {
    const container = (this.#container = containerBehind(beanFactory));
    this.#own = currentCreation()?.entry;
    const load = (): unknown => this.#common ?? new Step(this.#load(container));
    if (container.state === "running") return void runSync(load());
    // After all post-processors exist, so that they apply to advisors too; or later, if that moment has passed.
    container.on("prepare", load);
    container.on("created", load);
  }

  postProcessBeforeInstantiation(type: Class | undefined, beanName: string): unknown {
    const creation = currentCreation();
    const creators = [this.customTargetSourceCreators].flat();
    if (!creators.length || !creation || !this.#accepts(creation.entry, type ?? Object)) return undefined;
    const source = customSourceFor(creation.entry, type ?? Object, creators);
    if (!source) return undefined;
    this.#handled.add(creation);
    const specific = this.getAdvicesAndAdvisorsForBean(type ?? Object, beanName, undefined);
    return this.#newProxy(creation.entry, source, this.#advisorsFor(creation.entry, specific ?? [], undefined));
  }

  getEarlyBeanReference(bean: unknown, beanName: string): unknown {
    const { entries } = this.#beans();
    const creation = entries.get(`&${beanName}`)?.creation ?? entries.get(beanName)?.creation;
    return creation ? this.#wrapOnce(bean, creation) : bean;
  }

  postProcessAfterInitialization(bean: unknown, _beanName: string): unknown {
    const creation = currentCreation();
    return creation ? this.#wrapOnce(bean, creation) : bean;
  }

  /** For built-in creators. */
  protected [LOAD](_container: Container, _owner: Entry | undefined): unknown {
    return undefined;
  }

  *#load(container: Container): Work {
    const names = namesIn(this.interceptorNames);
    for (const entry of names.flatMap((name) => entriesNamed(container, name))) this.#advising.add(entry);
    for (const { definition } of container.entries.values()) {
      for (const name of definition.weave?.flatMap(({ aspects }) => aspects) ?? [])
        this.#advising.add(container.find(name));
    }
    const common: AnyAdvisor[] = yield advisorsNamed(container, names, this.#own);
    yield this[LOAD](container, this.#own);
    this.#common = common;
    // Beans that advisors and post-processors needed. Those keep the plain object; all others get the proxy.
    for (const entry of container.entries.values()) {
      if (entry.ready && !entry.definition.instance) entry.bean = this.#wrap(entry.bean, entry);
    }
  }

  #accepts(entry: Entry, type: Class): boolean {
    this.#beans();
    if (!this.#common || makesTargets(entry) || this.#advising.has(entry)) return false;
    return !isInfrastructure({ ...entry.definition, type }) && !this.shouldSkip(type, entry.definition.name);
  }

  #wrapOnce(bean: unknown, creation: Creation): unknown {
    if (this.#handled.has(creation)) return bean;
    this.#handled.add(creation);
    return this.#wrap(bean, creation.entry);
  }

  #wrap(bean: unknown, entry: Entry): unknown {
    if (!isObject(bean) || bean instanceof Promise || !this.#accepts(entry, classOf(bean))) return bean;
    const specific = this.getAdvicesAndAdvisorsForBean(classOf(bean), entry.definition.name, bean);
    if (!specific) return bean;
    const advisors = this.#advisorsFor(entry, specific, bean);
    const earlier = autoProxies.get(bean);
    if (earlier?.entry === entry) {
      extendProxy(earlier.factory, (factory) => this.#setUp(factory, entry, advisors));
      return bean;
    }
    const allRepeats = advisors.length === 0 && specific.length + this.#common!.length > 0;
    return allRepeats && !this.exposeProxy ? bean : this.#newProxy(entry, new SingletonTargetSource(bean), advisors);
  }

  #advisorsFor(entry: Entry, given: readonly (AnyAdvisor | ProxyAdvice)[], bean: object | undefined): AnyAdvisor[] {
    const specific = given.map((each) => toAdvisor(each, `An advisor for bean '${entry.definition.name}'`));
    const lists = [this.#common!, specific];
    return withoutRepeats((this.applyCommonInterceptorsFirst ? lists : lists.reverse()).flat(), bean, entry);
  }

  #newProxy(entry: Entry, source: TargetSource, advisors: readonly AnyAdvisor[]): object {
    const factory = factoryFor(beanFacts(entry)).setTargetSource(source);
    this.#setUp(factory, entry, advisors);
    autoProxies.set(factory.getProxy(), { entry, factory });
    return factory.getProxy();
  }

  #setUp(factory: ProxyFactory, entry: Entry, advisors: readonly AnyAdvisor[]): void {
    factory.addAdvisors(...advisors);
    factory.asyncMethods = [...namesIn(factory.asyncMethods), ...namesIn(this.asyncMethods)];
    factory.exposeProxy ||= this.exposeProxy;
    factory.opaque ||= this.opaque;
    this.customizeProxyFactory(factory, entry.definition.name);
    factory.frozen ||= this.frozen;
  }

  #beans(): Container {
    if (this.#container) return this.#container;
    throw new AopConfigError(
      "This auto-proxy creator has no context. Declare it as a bean of its own class, or call its setBeanFactory().",
    );
  }
}
