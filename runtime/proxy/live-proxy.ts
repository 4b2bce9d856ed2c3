import type { Class } from "../core/table.js";
import type { Advised } from "./advised.js";
import { isIntroductionAdvisor, type AnyAdvisor } from "./advisors.js";
import { descriptionsOf, type TargetFacts } from "./class-description.js";
import { AopConfigError, AopInvocationError } from "./errors.js";
import { introduce, type IntroducedMembers } from "./introductions.js";
import { classOf, findMember, isObject, isPlainFunction, membersOf } from "./members.js";
import type { FoundMember, MemberKey, MethodBody } from "./members.js";
import { namesIn } from "./name-pattern.js";
import { acceptsClass } from "./pointcuts/pointcut.js";
import { CALL, ProxiedMethod, type ChainSetting } from "./proxied-method.js";
import { createShell, forwardingAccessor, type ShellOwner } from "./shell.js";
import { EmptyTargetSource, emptyTarget } from "./targets/empty.js";
import { checkTarget, HotSwappableTargetSource, type TargetSource } from "./targets/target-source.js";

const INSPECT = Symbol.for("nodejs.util.inspect.custom");

const live = /* @__PURE__ */ new WeakMap<object, LiveProxy>();

export function liveProxyOf(value: unknown): LiveProxy | undefined {
  return isObject(value) ? live.get(value) : undefined;
}

/** All that stands behind one proxy: its members, where each leads, and its methods' chains. */
export class LiveProxy implements ShellOwner {
  readonly proxy: object;
  #source: TargetSource;
  #fixed: object | undefined;
  readonly #prototype: object;
  readonly #facts: TargetFacts;
  /** The target's members, as far as they are known. */
  readonly #members: Map<MemberKey, FoundMember>;
  readonly #methods = new Map<MemberKey, ProxiedMethod>();
  /** Methods whose field has been assigned since, by their entry. */
  #replaced: WeakMap<object, ProxiedMethod> | undefined;
  #introductions = new Map<AnyAdvisor, IntroducedMembers>();
  #introduced = new Map<MemberKey, IntroducedMembers>();
  #targetClass: Class | undefined;

  constructor(
    readonly advised: Advised,
    facts: TargetFacts,
  ) {
    const source = (this.#source = advised.targetSource);
    this.#fixed = fixedTargetOf(source, facts);
    const sample = this.#atHand();
    const inner = liveProxyOf(sample);
    this.#facts = { ...facts, declared: facts.declared ?? (inner && inner.#facts.declared) };
    this.#targetClass = sample ? classOf(sample) : source.targetClass;
    const prototype: unknown = sample ? Object.getPrototypeOf(sample) : this.#targetClass?.prototype;
    this.#prototype = inner ? inner.#prototype : isObject(prototype) ? prototype : Object.prototype;
    this.#members = inner ? inner.allMembers() : membersOf(sample ?? this.#prototype, !sample);
    const call = typeof sample === "function" ? this.#method(CALL, sample as MethodBody).entry : undefined;
    this.proxy = createShell(this.#prototype, this, call);
    live.set(this.proxy, this);
    for (const key of this.#members.keys()) if (typeof key === "string") this.#define(key);
    if (advised.advisors.some(isIntroductionAdvisor)) this.refresh(advised.advisors);
  }

  get fixedTarget(): object | undefined {
    return this.#fixed;
  }

  /** Sends later calls to another source. Pointcuts are asked again, about its class. */
  retarget(source: TargetSource): void {
    const fixed = fixedTargetOf(source, this.#facts);
    if (fixed === this.proxy) throw new AopConfigError("A proxy cannot be its own target.");
    if (fixed && typeof fixed !== typeof this.proxy) {
      throw new AopConfigError("A proxy of a function and one of an object cannot take each other's targets.");
    }
    this.#source = source;
    this.#fixed = fixed;
    const sample = this.#atHand();
    this.#targetClass = sample ? classOf(sample) : (source.targetClass ?? this.#targetClass);
    for (const [key, member] of liveProxyOf(sample)?.allMembers() ?? (sample ? membersOf(sample) : [])) {
      if (this.#members.has(key) || !Object.isExtensible(this.proxy)) continue;
      this.#members.set(key, member);
      if (typeof key === "string") this.#define(key);
    }
    this.refresh(this.advised.advisors);
  }

  /** Takes note of changed advisors or settings. If an introduction is faulty it throws, and changes nothing. */
  refresh(advisors: readonly AnyAdvisor[]): void {
    const before = this.#introduced;
    this.#introductions = new Map(
      advisors
        .filter(isIntroductionAdvisor)
        .filter(({ classFilter }) => acceptsClass(classFilter, this.#targetClass ?? Object))
        .map((advisor) => [advisor, this.#introductions.get(advisor) ?? introduce(advisor)]),
    );
    this.#introduced = new Map();
    for (const introduction of [...this.#introductions.values()].reverse()) {
      for (const key of introduction.members.keys()) this.#introduced.set(key, introduction);
    }
    for (const key of new Set([...before.keys(), ...this.#introduced.keys()])) {
      if (before.get(key) === this.#introduced.get(key)) continue;
      this.#methods.delete(key);
      this.#define(key);
    }
    for (const method of this.#methods.values()) method.reset();
  }

  read(key: MemberKey): unknown {
    const delegate = this.#introduced.size > 0 ? this.#introduced.get(key)?.delegate : undefined;
    const holder = delegate ?? this.#atHand();
    if (holder) return this.#valueIn(holder, key);
    // Disposing of the proxy closes its source, and never makes a target just to dispose of it.
    if (key === Symbol.asyncDispose || key === Symbol.dispose) {
      return (Reflect.get(this.#source, key) as MethodBody | undefined)?.bind(this.#source);
    }
    if (this.#methods.has(key)) return this.#methods.get(key)?.entry;
    const member = this.#members.get(key);
    if (member?.kind === "method") return this.#method(key, member.body).entry;
    // `await`, loggers and the container probe objects. That must neither make a lazy target nor drain a pool.
    if (key === INSPECT) return () => `[proxy of ${this.#targetClass?.name ?? "an object"}]`;
    const isProbe = key === "then" || (typeof key === "symbol" && this.#targetClass);
    if (!member && (isProbe || key in Object.prototype)) return Reflect.get(this.#prototype, key);
    const target = this.#source.getTarget();
    try {
      return this.#valueIn(target, key);
    } finally {
      this.#source.releaseTarget?.(target);
    }
  }

  write(key: MemberKey, value: unknown): void {
    const delegate = this.#introduced.get(key)?.delegate;
    if (!delegate && !this.#fixed && this.#source.releaseTarget) {
      throw new AopInvocationError(
        `'${String(key)}' cannot be set through this proxy: each call has a target of its own, so the value would ` +
          `be lost. Set it where the targets are made.`,
      );
    }
    const holder = (delegate ?? this.#fixed ?? this.#source.getTarget()) as Record<MemberKey, unknown>;
    const method = this.#methods.get(key);
    if (method && method.entry === value) return;
    const old = method && holder[key];
    holder[key] = (isObject(value) && this.#replaced?.get(value)?.pinned) || value;
    if (method && typeof old === "function") {
      method.pin(old as MethodBody);
      (this.#replaced ??= new WeakMap()).set(method.entry, method);
      this.#methods.delete(key);
    }
    if (delegate || this.#members.has(key) || !Object.isExtensible(this.proxy)) return;
    this.#members.set(key, findMember(holder, key) ?? { kind: "field", enumerable: true });
    this.#define(key);
  }

  /** Whether `key` has been found to hold a method. */
  isMethod(key: MemberKey): boolean {
    return this.#methods.has(key);
  }

  /** The target, if looking at it costs nothing. */
  #atHand(): object | undefined {
    return this.#fixed ?? (this.#source instanceof HotSwappableTargetSource ? this.#source.getTarget() : undefined);
  }

  #valueIn(holder: object, key: MemberKey): unknown {
    const value = (holder as Record<MemberKey, unknown>)[key];
    if (value === holder) return this.proxy;
    if (typeof value === "function") {
      const known = this.#methods.get(key);
      if (known) return known.entry;
      this.#targetClass ??= classOf(holder);
      return holdsMethod(holder, key, value) ? this.#method(key, value as MethodBody).entry : value;
    }
    // Through the target, these see fields that it gained after the proxy was made.
    if (value === undefined && (key === "toJSON" || key === INSPECT)) return () => holder;
    return value;
  }

  #method(key: MemberKey, body: MethodBody): ProxiedMethod {
    const method = new ProxiedMethod(this.#setting, key, body, this.#introduced.get(key)?.delegate);
    this.#methods.set(key, method);
    return method;
  }

  readonly #setting = (): ChainSetting => ({
    proxy: this.proxy,
    source: this.#source,
    fixed: this.#fixed,
    exposeProxy: this.advised.exposeProxy,
    targetClass: this.#targetClass ?? Object,
    facts: this.#facts,
    advisors: this.advised.advisors,
    introductions: this.#introductions,
    asyncMethods: namesIn(this.advised.asyncMethods),
  });

  /** The target's members and the introduced ones. */
  allMembers(): Map<MemberKey, FoundMember> {
    const members = new Map(this.#members);
    for (const [key, introduction] of this.#introduced) members.set(key, introduction.members.get(key)!);
    return members;
  }

  #define(key: MemberKey): void {
    // A field's accessor stays: `read` sees whether an introduction hides it.
    if (Object.getOwnPropertyDescriptor(this.proxy, key)?.configurable === false) return;
    const introduced = this.#introduced.get(key)?.members.get(key);
    const member = introduced ?? this.#members.get(key);
    if (!member) {
      Reflect.deleteProperty(this.proxy, key);
    } else if (member.kind === "method") {
      const { entry } = this.#methods.get(key) ?? this.#method(key, member.body);
      Object.defineProperty(this.proxy, key, { value: entry, writable: true, configurable: true, enumerable: false });
    } else {
      // Deleting a field could not reach the target, so it is refused.
      const configurable = member.kind !== "field" || introduced !== undefined;
      const { enumerable } = member;
      Object.defineProperty(this.proxy, key, { ...forwardingAccessor(this.#prototype, key), enumerable, configurable });
    }
  }
}

function fixedTargetOf(source: TargetSource, { declared = [] }: TargetFacts): object | undefined {
  if (!(source instanceof EmptyTargetSource))
    return source.isStatic ? checkTarget(source.getTarget(), "The target") : undefined;
  const { targetClass } = source;
  return emptyTarget(targetClass, [...declared, ...(targetClass ? descriptionsOf(targetClass) : [])]);
}

/** Whether a function that was read from an object is one of its methods, and not what a getter returned. */
function holdsMethod(holder: object, key: MemberKey, value: unknown): boolean {
  const kind = findMember(holder, key)?.kind;
  // The accessors of another proxy stand for whatever its target has.
  const inner = kind === "accessor" && liveProxyOf(holder);
  if (inner) return inner.isMethod(key);
  return kind === undefined ? isPlainFunction(value) : kind === "method" || kind === "function-field";
}
