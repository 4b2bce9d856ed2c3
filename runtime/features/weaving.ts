import type { Container } from "../core/container.js";
import { isSingleton, newEntry, type Creation, type Entry } from "../core/entry.js";
import { BeansError } from "../core/errors.js";
import { createAhead, doGetBean } from "../core/get-bean.js";
import { each, Step, type Work } from "../core/step.js";
import type { Chains, Definition, Introduction, Weave } from "../core/table.js";
import { invoke } from "../core/user-code.js";
import { isAsPlanned } from "../weaving/fit-chains.js";
import { attach, borrow, define, giveBack, isBorrowed, withoutChain } from "./attach.js";
import { behindProxies } from "./behind-proxy.js";

/** One weave's chains in one context. */
interface Binding {
  chains: Chains;
  /** Aspects that were still being made. */
  missing: Entry[];
  /** Beans to attach again when one of those is ready. */
  readonly beans: object[];
  /** The last prototype that was found to have every planned method. */
  verified?: object;
}

const isPostProcessor = ({ types }: Definition): boolean =>
  !!types?.some((key) => /^weftly#Bean\w*PostProcessor$/.test(key));

/** `given` holds the implementation behind each member that was introduced before. */
function introduce(bean: object, { type, members }: Introduction, given: Map<string, Introduction["type"]>): void {
  const delegate = new (type as new () => Record<string, unknown>)();
  for (const member of members) {
    const first = given.get(member) ?? type;
    if (first !== type) {
      throw new BeansError(
        `It would get '${member}' from both ${first.name} and ${type.name}. Narrow one of the two @DeclareParents.`,
      );
    }
    if (member in bean) continue;
    given.set(member, type);
    const method = Object.getOwnPropertyDescriptor(delegate, member) ? undefined : methodOf(delegate, member);
    const accessors = { get: () => delegate[member], set: (value: unknown) => void (delegate[member] = value) };
    define(bean, member, method ? { value: method.bind(delegate), writable: true } : accessors);
  }
}

/** Finds a method without running a getter. */
function methodOf(object: object | null, name: string): (() => unknown) | undefined {
  if (!object) return undefined;
  const own = Object.getOwnPropertyDescriptor(object, name);
  if (!own) return methodOf(Object.getPrototypeOf(object), name);
  return typeof own.value === "function" ? own.value : undefined;
}

/** Binds each bean's advice chains to this context's aspects, as soon as its constructor has returned. */
export function weaving(container: Container): void {
  const bindings = new Map<Weave, Binding>();
  const incomplete = new Set<Weave>();
  /** Aspects that are not singletons: one instance serves all chains. */
  const instances = new Map<Entry, unknown>();
  const aspectNames = new Set<string>();
  let borrowed: WeakRef<object>[] = [];
  let pruneAt = 1024;

  const aspectNamed = (name: string): Entry | undefined => {
    const entry = container.find(container.find(name)?.definition.standsFor ?? name);
    return entry?.definition.muted ? undefined : entry;
  };
  const instanceOf = (aspect?: Entry): unknown => aspect && (aspect.ready ? aspect.bean : instances.get(aspect));

  function bind(weave: Weave, beans: object[] = []): Binding {
    const aspects = weave.aspects.map(aspectNamed);
    const missing = aspects.filter((aspect) => aspect && instanceOf(aspect) === undefined) as Entry[];
    const binding = {
      chains: weave.chains(container, ...aspects.map(instanceOf)),
      missing,
      beans: missing.length ? beans : [],
    };
    bindings.set(weave, binding);
    if (missing.length) incomplete.add(weave);
    else incomplete.delete(weave);
    for (const bean of beans) attach(bean, binding.chains);
    return binding;
  }

  function rebind(aspect: Entry): void {
    for (const weave of incomplete) {
      const { missing, beans } = bindings.get(weave)!;
      if (missing.includes(aspect)) bind(weave, beans);
    }
  }

  function* makeShared(aspect: Entry): Work {
    instances.set(aspect, undefined);
    try {
      // As the chains outlive any scope, they get what a singleton would: for a custom scope, a stand-in.
      instances.set(aspect, yield doGetBean(aspect, newEntry(container, { name: aspect.definition.name })));
    } catch (error) {
      instances.delete(aspect);
      throw error;
    }
    rebind(aspect);
  }

  function makeAspect(name: string, owner: Entry): unknown {
    const aspect = aspectNamed(name);
    if (!aspect || isSingleton(aspect.definition)) return createAhead(aspect, owner);
    return instances.has(aspect) || new Step(makeShared(aspect));
  }

  function advise(creation: Creation): void {
    const {
      entry: { definition },
      raw,
    } = creation;
    if (Object(raw) !== raw) return;
    // A factory may return a proxy. Woven advice runs inside it, on its target.
    const bean = behindProxies(raw as object);
    if (!bean) return;
    const weave = definition.weave!.find(({ when }) => !when || when in bean);
    if (!weave) return;
    const binding = bindings.get(weave) ?? bind(weave);
    const { chains } = binding;
    const prototype = Object.getPrototypeOf(bean);
    if (prototype !== binding.verified && isAsPlanned(prototype, chains.inPlace ?? [])) binding.verified = prototype;
    if (definition.factory || definition.supplier || chains.outside?.length || prototype !== binding.verified) {
      const known = isBorrowed(bean);
      // A factory may hand back a bean that a context constructed, and advises already.
      if (!known && chains.inPlace?.some(([link]) => Object.hasOwn(bean, link))) return;
      if (!borrow(container, bean, definition.name)) return;
      if (!known && borrowed.push(new WeakRef(bean)) > pruneAt) {
        borrowed = borrowed.filter((each) => each.deref());
        pruneAt = 1024 + 2 * borrowed.length;
      }
    }
    attach(bean, chains);
    const { setters } = weave;
    if (setters) {
      creation.invokeSetter = (target, member, args) => {
        const call = (): unknown => invoke(target, member, args);
        return setters.includes(member as string) ? withoutChain(bean, chains, member as string, call) : call();
      };
    }
    if (binding.missing.length) binding.beans.push(bean);
    if (!weave.introductions) return;
    const given = new Map<string, Introduction["type"]>();
    for (const each of weave.introductions) if (aspectNamed(each.aspect)) introduce(bean, each, given);
  }

  // A configuration that post-processes still needs its @Bean and @Lookup methods, which take no aspects.
  const withoutAdvice = (weave: Weave): Weave => ({ ...weave, aspects: [], introductions: undefined });
  container.onEntry.push(({ definition }) => {
    if (definition.standsFor !== undefined) aspectNames.add(definition.standsFor);
    if (!definition.weave) return;
    if (isPostProcessor(definition)) definition.weave = definition.weave.map(withoutAdvice);
    for (const { aspects } of definition.weave) for (const name of aspects) aspectNames.add(name);
  });
  container.hooks.push(
    {
      applies: (definition) => definition.weave,
      beforeInstantiation: ({ entry }) =>
        each(entry.definition.weave!, ({ aspects }) => each(aspects, (name) => makeAspect(name, entry))),
      afterInstantiation: advise,
    },
    {
      applies: (definition) => definition.scope !== "prototype" && aspectNames.has(definition.name),
      afterCreation: ({ entry }) => void (entry.ready && rebind(entry)),
    },
  );
  container.on("closed", () => {
    for (const each of borrowed.splice(0)) {
      const bean = each.deref();
      if (bean) giveBack(bean);
    }
    bindings.clear();
    instances.clear();
  });
}
