import { choose, qualifies } from "./choose.js";
import type { Container } from "./container.js";
import { newEntry, type Entry } from "./entry.js";
import { BeanDefinitionOverrideError, NoSuchBeanDefinitionError, NoUniqueBeanDefinitionError } from "./errors.js";
import type { Class, Definition, Dependency, TypeKey } from "./table.js";

function append<K>(index: Map<K, Entry[]>, key: K, entry: Entry): void {
  const known = index.get(key);
  if (known) known.push(entry);
  else index.set(key, [entry]);
}

export const nameAndPlace = ({ name, at }: Definition): string => `'${name}'${at ? ` (${at})` : ""}`;

export const inOrder = (a: Entry, b: Entry): number => a.index - b.index;

/** Whether a bean fits a dependency's type, whatever its name and qualifier. */
export function fits(definition: Definition, { type, class: wanted }: Dependency, bean?: unknown): boolean {
  const { type: own, types } = definition;
  if (types?.includes(type!)) return true;
  if (!wanted) return false;
  return (
    own === wanted ||
    own?.prototype instanceof wanted ||
    bean instanceof wanted ||
    !!definition.implements?.includes(wanted)
  );
}

/** One context's beans, by name and by type. */
export class Registry {
  /** In registration order. */
  readonly entries = new Map<string, Entry>();
  readonly aliases = new Map<string, string>();
  /** What `getBean` found for a name or class, and for a type key. */
  readonly found = new Map<unknown, Entry>();
  readonly foundByKey = new Map<TypeKey, Entry>();
  /** Features see each new entry here. */
  readonly onEntry: ((entry: Entry) => void)[] = [];
  readonly onChange: (() => void)[] = [];
  /** Gives what is registered when one definition replaces another. */
  inherit?: (old: Definition, definition: Definition) => Definition;
  /** Gives lines for a message, on the inactive beans that would have met a dependency. */
  inactiveFor?: (wanted: Dependency, name?: string) => string[];
  overriding = false;
  #count = 0;
  #byKey?: Map<TypeKey, Entry[]>;
  /** By prototype; under `null`, the beans whose class is known only once they exist. */
  #byClass?: Map<object | null, Entry[]>;

  constructor(readonly parent?: Container) {}

  /** Adds a definition. A replacement keeps the place. */
  register(definition: Definition, replace = this.overriding): Entry {
    const { name } = definition;
    const old = this.entries.get(name);
    const isAlias = this.aliases.has(name);
    if (!replace && (old ? !old.definition.provided : isAlias)) throw this.#taken(name, nameAndPlace(definition));
    if (old && this.inherit) definition = this.inherit(old.definition, definition);
    const entry = newEntry(this as Registry as Container, definition, old?.index ?? this.#count++);
    if (isAlias) this.aliases.delete(name);
    this.entries.set(name, entry);
    if (definition.aliases) for (const alias of definition.aliases) this.alias(name, alias, replace);
    if (this.#byKey || this.#byClass || this.found.size) this.changed();
    if (this.onEntry.length) for (const listener of this.onEntry) listener(entry);
    return entry;
  }

  alias(name: string, alias: string, replace = this.overriding): void {
    name = this.canonical(name);
    if (name === alias || this.aliases.get(alias) === name) return;
    if (!replace && (this.entries.has(alias) || this.aliases.has(alias)))
      throw this.#taken(alias, `an alias of '${name}'`);
    this.aliases.set(alias, name);
    this.changed();
  }

  #taken(name: string, claimant: string): Error {
    const holder = nameAndPlace(this.own(name)?.definition ?? { name: this.canonical(name) });
    return new BeanDefinitionOverrideError(
      `The name '${name}' is used by ${holder} and by ${claimant}. Rename one, or set allowBeanDefinitionOverriding.`,
    );
  }

  /** Forgets what was worked out from the definitions. Call it after changing one. */
  changed(): void {
    this.#byKey = this.#byClass = undefined;
    if (this.found.size) this.found.clear();
    if (this.foundByKey.size) this.foundByKey.clear();
    for (const listener of this.onChange) listener();
  }

  canonical(name: string): string {
    for (let next; (next = this.aliases.get(name)) !== undefined;) name = next;
    return name;
  }

  aliasesOf(name: string): string[] {
    return [...this.aliases.keys()].filter((alias) => this.canonical(alias) === name);
  }

  /** The bean of that name or alias in this context. */
  own(name: string): Entry | undefined {
    const entry = this.entries.get(this.canonical(name));
    return entry ?? (name[0] === "&" ? this.entries.get(`&${this.canonical(name.slice(1))}`) : entry);
  }

  /** The bean of that name or alias, here or in a parent. */
  find(name: string): Entry | undefined {
    return this.own(name) ?? this.parent?.find(this.canonical(name));
  }

  /** This context's beans of a type, in registration order. With no type, all of them. Do not change the result. */
  ofType(wanted: Dependency): readonly Entry[] {
    const { type, class: base } = wanted;
    if (base) return this.#ofClass(base, wanted);
    if (type === undefined) return this.#concrete();
    if (!this.#byKey) {
      const index = (this.#byKey = new Map());
      this.#concrete().forEach((entry) => entry.definition.types?.forEach((key) => append(index, key, entry)));
    }
    return this.#byKey.get(type) ?? [];
  }

  #concrete(): Entry[] {
    return [...this.entries.values()].filter(({ definition }) => !definition.abstract && !definition.inner);
  }

  #ofClass(base: Class, wanted: Dependency): Entry[] {
    const index = (this.#byClass ??= new Map<object | null, Entry[]>());
    if (!index.size) {
      this.#concrete().forEach((entry) => {
        const { type, factory, supplier } = entry.definition;
        if (!type || factory || supplier) append(index, null, entry);
        // Every class has a shape of its own, so the engine would waste time trying to cache `type.prototype`.
        let each = type && Reflect.get(type, "prototype");
        for (; each; each = Object.getPrototypeOf(each)) append(index, each, entry);
        entry.definition.implements?.forEach(({ prototype }) => append(index, prototype, entry));
      });
    }
    const made = index.get(null)?.filter(({ bean }) => bean instanceof base) ?? [];
    const declared = wanted.type === undefined ? [] : this.ofType({ type: wanted.type });
    return [...new Set([...(index.get(base.prototype) ?? []), ...made, ...declared])].sort(inOrder);
  }

  /** This context's candidates for a dependency. */
  candidates(wanted: Dependency): readonly Entry[] {
    const { qualifier } = wanted;
    return this.ofType(wanted).filter(
      (entry) =>
        entry.definition.autowireCandidate !== false &&
        (qualifier === undefined || qualifies(entry.definition, qualifier) || this.own(qualifier) === entry),
    );
  }

  /** The one bean for a dependency. It throws if there are several, or none and `optional` is not set. */
  select(wanted: Dependency, owner?: Entry, optional = wanted.optional): Entry | undefined {
    const { bean, name, type, qualifier } = wanted;
    const typed = type !== undefined || wanted.class;
    const byName = bean ?? (typed || qualifier !== undefined ? undefined : name);
    const entry = byName === undefined ? this.#choose(wanted, owner) : this.find(byName);
    if (entry || optional) return entry;
    const misses = this.inactiveFor?.(wanted, byName ?? qualifier) ?? [];
    if (typed && byName === undefined) {
      for (const each of this.ofType(wanted)) misses.push(`\n  ${nameAndPlace(each.definition)} has that type.`);
    }
    const fix = misses.join("") || " Define or register one.";
    throw new NoSuchBeanDefinitionError(`No bean ${wanting(wanted)}.${fix}`);
  }

  #choose(wanted: Dependency, owner?: Entry): Entry | undefined {
    const all = this.ofType(wanted);
    const first = all[0];
    // A lookup may have a bean that is kept out of injection, if there is no other.
    const plain = all.length === 1 && wanted.qualifier === undefined && first !== owner;
    if (plain && (!owner || first!.definition.autowireCandidate !== false)) return first;
    const candidates = this.candidates(wanted);
    const others = candidates.filter((entry) => entry !== owner);
    if (!others.length) {
      const inherited = this.parent && this.parent.#choose(wanted, owner);
      return inherited && !this.own(inherited.definition.name) ? inherited : candidates[0];
    }
    const name = wanted.name === undefined ? undefined : this.canonical(wanted.name);
    const definitions = others.map((entry) => entry.definition);
    const choice = choose(definitions, { name });
    if (choice.chosen) return others[definitions.indexOf(choice.chosen)];
    throw new NoUniqueBeanDefinitionError(
      `Several beans ${wanting(wanted)}: ${choice.tied.map(nameAndPlace).join(", ")}. ` +
        `Mark exactly one @Primary, or ask by name or qualifier.`,
    );
  }
}

/** Removes a bean with its aliases, and its factory if it has one. */
export function unregister(registry: Registry, name: string): void {
  for (const each of [name, `&${name}`]) {
    for (const alias of registry.aliasesOf(each)) registry.aliases.delete(alias);
    registry.entries.delete(each);
  }
  registry.changed();
}

function wanting({ bean, type, class: base, qualifier, name }: Dependency): string {
  if (bean !== undefined) return `named '${bean}'`;
  const typeName = type?.replace(/[^<>,|&]*#/g, "") ?? base?.name;
  const parts = [typeName && `of type ${typeName}`, qualifier && `qualified '${qualifier}'`, name && `for '${name}'`];
  return parts.filter(Boolean).join(" ");
}
