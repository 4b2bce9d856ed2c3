import type { Class } from "../core/table.js";
import type { ProxyAdvice } from "./advice.js";
import type { Advised, ProxyConfig } from "./advised.js";
import { DefaultPointcutAdvisor, isIntroductionAdvisor, toAdvisor, type AnyAdvisor } from "./advisors.js";
import { exposedProxies } from "./aop-context.js";
import type { TargetFacts } from "./class-description.js";
import { AopConfigError } from "./errors.js";
import { DefaultIntroductionAdvisor } from "./introductions.js";
import { LiveProxy } from "./live-proxy.js";
import { isObject } from "./members.js";
import type { NameList } from "./name-pattern.js";
import type { PointcutLike } from "./pointcuts/pointcut.js";
import { EmptyTargetSource } from "./targets/empty.js";
import { SingletonTargetSource, type TargetSource } from "./targets/target-source.js";

/** What a `ProxyFactory` starts with. */
export interface ProxyOptions extends ProxyConfig {
  /** Advisors and advice, outermost first. */
  advisors?: readonly (AnyAdvisor | ProxyAdvice)[];
}

export function isTargetSource(value: unknown): value is TargetSource {
  // The whole shape is asked for: a DOM-like object may well have a getTarget of its own.
  return isObject(value) && "targetClass" in value && "getTarget" in value;
}

const DECLARED = "weftly.declared";

/** A factory with no target yet, for one that the container knows these facts of. */
export function factoryFor<T extends object>({ declared, beanName }: TargetFacts): ProxyFactory<T> {
  return new ProxyFactory<T>({ [DECLARED]: declared, beanName } as T);
}

/** Changes a proxy that no caller has been given yet, even a frozen one. */
export let extendProxy: (factory: ProxyFactory, change: (factory: ProxyFactory) => void) => void;

/** Makes a proxy for any object, and stays in control of its advice. One factory makes one proxy. */
export class ProxyFactory<T extends object = object> implements Advised<T> {
  /** `getAdvised` refuses the proxy. */
  opaque: boolean;
  #frozen = false;
  #exposeProxy = false;
  #asyncMethods: NameList;
  #advisors: readonly AnyAdvisor[] = [];
  #source: TargetSource<T> | undefined;
  #live: LiveProxy | undefined;
  #facts: TargetFacts = {};

  static {
    extendProxy = (factory, change) => {
      const frozen = factory.#frozen;
      factory.#frozen = false;
      change(factory);
      factory.#frozen ||= frozen;
    };
  }

  constructor(target?: TargetSource<T> | T, options?: ProxyOptions);
  constructor(...args: unknown[]) {
    // The build puts what it knows of the target's declared type before the arguments.
    if (isObject(args[0]) && Object.hasOwn(args[0], DECLARED)) {
      const { [DECLARED]: declared, beanName } = args.shift() as TargetFacts & { [DECLARED]: TargetFacts["declared"] };
      this.#facts = { declared, beanName };
    }
    const [target, options = {}] = args as [unknown, ProxyOptions?];
    if (isTargetSource(target)) this.setTargetSource(target as TargetSource<T>);
    else if (target !== undefined) this.setTarget(target as T);
    this.frozen = options.frozen ?? false;
    this.opaque = options.opaque ?? false;
    this.exposeProxy = options.exposeProxy ?? false;
    this.#asyncMethods = options.asyncMethods ?? [];
    this.addAdvisors(...(options.advisors ?? []));
  }

  /** The proxy, made by the first call. With no target, its interceptors must answer every call. */
  getProxy(): T {
    if (this.#advisors.length > 0) this.#source ??= new EmptyTargetSource();
    return (this.#live ??= new LiveProxy(this, this.#facts)).proxy as T;
  }

  setTarget(target: T): this {
    return this.setTargetSource(new SingletonTargetSource(target));
  }

  setTargetSource(source: TargetSource<T>): this {
    if (this.#live && this.frozen) throw new AopConfigError("This proxy is frozen: its target cannot be changed.");
    if (typeof source?.getTarget !== "function") throw new AopConfigError("A target source needs a getTarget method.");
    this.#live?.retarget(source);
    this.#source = source;
    return this;
  }

  get targetSource(): TargetSource<T> {
    if (this.#source) return this.#source;
    throw new AopConfigError("This ProxyFactory has no target. Pass one to its constructor, or call setTarget().");
  }

  get targetClass(): Class<T> | undefined {
    return this.#source?.targetClass;
  }

  /** Once the proxy is made, its advisors cannot be changed, and it cannot be thawed. */
  get frozen(): boolean {
    return this.#frozen;
  }

  set frozen(frozen: boolean) {
    if (!frozen) this.#change(this.#advisors);
    this.#frozen = frozen;
  }

  get exposeProxy(): boolean {
    return this.#exposeProxy;
  }

  set exposeProxy(expose: boolean) {
    if (expose) exposedProxies();
    this.#change(this.#advisors);
    this.#exposeProxy = expose;
  }

  get asyncMethods(): NameList {
    return this.#asyncMethods;
  }

  set asyncMethods(patterns: NameList) {
    this.#change(this.#advisors);
    this.#asyncMethods = patterns;
  }

  get advisors(): readonly AnyAdvisor[] {
    return this.#advisors;
  }

  addAdvice(advice: ProxyAdvice, pointcut?: PointcutLike): this;
  addAdvice(position: number, advice: ProxyAdvice): this;
  addAdvice(first: number | ProxyAdvice, second?: ProxyAdvice | PointcutLike): this {
    if (typeof first === "number") return this.#insert(first, second, "The advice");
    const advisor = second === undefined ? first : new DefaultPointcutAdvisor(second as PointcutLike, first);
    return this.#insert(this.#advisors.length, advisor, second === undefined ? "The advice" : "The advisor");
  }

  addAdvisor(advisor: AnyAdvisor): this;
  addAdvisor(position: number, advisor: AnyAdvisor): this;
  addAdvisor(first: number | AnyAdvisor, second?: AnyAdvisor): this {
    if (typeof first === "number") return this.#insert(first, second, "The advisor");
    return this.#insert(this.#advisors.length, first, "The advisor");
  }

  /** Adds advisors and advice, outermost first. */
  addAdvisors(...advisors: readonly (AnyAdvisor | ProxyAdvice)[]): this {
    this.#change([...this.#advisors, ...advisors.map((advisor, index) => toAdvisor(advisor, `Advisor ${index}`))]);
    return this;
  }

  /** Gives the proxy the methods and fields of an object, or of a new instance of a class. */
  introduce<Added extends object>(delegate: (new () => Added) | Added): ProxyFactory<T & Added> {
    return this.addAdvisor(new DefaultIntroductionAdvisor(delegate)) as unknown as ProxyFactory<T & Added>;
  }

  removeAdvice(advice: ProxyAdvice): boolean {
    return this.#splice(this.indexOf(advice));
  }

  removeAdvisor(advisor: AnyAdvisor | number): boolean {
    if (typeof advisor === "number") this.#checkPosition(advisor, this.#advisors.length - 1);
    return this.#splice(typeof advisor === "number" ? advisor : this.indexOf(advisor));
  }

  replaceAdvisor(advisor: AnyAdvisor, replacement: AnyAdvisor): boolean {
    return this.#splice(this.indexOf(advisor), toAdvisor(replacement, "The replacement"));
  }

  indexOf(wanted: AnyAdvisor | ProxyAdvice): number {
    const held = (advisor: AnyAdvisor): unknown =>
      isIntroductionAdvisor(advisor) ? (advisor as DefaultIntroductionAdvisor).delegate : advisor.advice;
    return this.#advisors.findIndex((advisor) => advisor === wanted || held(advisor) === wanted);
  }

  #insert(position: number, value: unknown, what: string): this {
    this.#checkPosition(position, this.#advisors.length);
    this.#change([...this.#advisors.slice(0, position), toAdvisor(value, what), ...this.#advisors.slice(position)]);
    return this;
  }

  #splice(position: number, ...replacement: AnyAdvisor[]): boolean {
    this.#change(this.#advisors.flatMap((advisor, index) => (index === position ? replacement : [advisor])));
    return position >= 0;
  }

  #checkPosition(position: number, last: number): void {
    if (Number.isInteger(position) && position >= 0 && position <= last) return;
    throw new AopConfigError(`There is no position ${position} in a list of ${this.#advisors.length} advisors.`);
  }

  #change(advisors: readonly AnyAdvisor[]): void {
    if (this.#live && this.frozen) throw new AopConfigError("This proxy is frozen: its advice cannot be changed.");
    this.#live?.refresh(advisors);
    this.#advisors = Object.freeze(advisors);
  }
}
