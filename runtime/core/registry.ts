// Holds a container's definitions, and finds the one that a dependency asks for.
import { choose, qualifies } from "./choose.js";
import { ClassIndex } from "./class-index.js";
import type { Container } from "./container.js";
import { newEntry, type Entry } from "./entry.js";
import { BeanDefinitionOverrideError, NoSuchBeanDefinitionError, NoUniqueBeanDefinitionError } from "./errors.js";
import { append } from "./maps.js";
import type { Class, Definition, Dependency, Table, TypeKey } from "./table.js";

export const nameAndPlace = ({ name, at }: Definition): string => `'${name}'${at ? ` (${at})` : ""}`;

/** A type as messages show it, without its packages and files. */
export const typeNameOf = (type: TypeKey): string => type.replace(/[^<>,|&]*#/g, "");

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

/** A finished object, or whatever fills a `@Provided`, keeps the types of the definition that it replaces. */
function inheritTypes(old: Definition, definition: Definition): Definition {
  if (!old.provided && !definition.instance) return definition;
  const { type, types = [], primary, fallback, qualifiers, order } = old;
  // The container calls a bean through Weftly's own interfaces, which the replacement need not have.
  const kept = old.provided ? types : types.filter((key) => !key.startsWith("weftly#"));
  const inherited = { type, implements: old.implements, primary, fallback, qualifiers, order };
  return { ...inherited, ...definition, types: [...new Set([...kept, ...(definition.types ?? [])])] };
}

function indexByKey(entries: readonly Entry[]): Map<TypeKey, Entry[]> {
  const index = new Map<TypeKey, Entry[]>();
  entries.forEach((entry) => {
    const { types = [] } = entry.definition;
    for (let at = 0; at < types.length; at++) append(index, types[at]!, entry);
  });
  return index;
}

/** The half of a `Container` that knows its beans by name and by type. It creates none. */
export class Registry {
  /** In registration order. */
  readonly entries = new Map<string, Entry>();
  readonly aliases = new Map<string, string>();
  /** Definitions that a condition left out, for error messages. */
  readonly inactive: [Definition, reason: string][] = [];
  /** Beans that are found only where exactly their name is asked for, and only if no definition has it. */
  readonly implicitBeans = new Map<string, Entry>();
  /** Features see each new entry here. */
  readonly onEntry: ((entry: Entry) => void)[] = [];
  /** Whoever caches something about the definitions forgets it here. */
  readonly onChange: (() => void)[] = [];
  allowOverriding = false;
  #count = 0;
  #byKey?: Map<TypeKey, Entry[]>;
  #byClass?: ClassIndex;

  constructor(
    readonly table: Table,
    readonly parent?: Container,
  ) {}

  /** Adds a definition. A replacement keeps the place. */
  register(definition: Definition, replace = this.allowOverriding): Entry {
    const { name } = definition;
    const old = this.entries.get(name);
    const isAlias = this.aliases.has(name);
    if (!replace && (old ? !old.definition.provided : isAlias))
      throw this.#nameTakenError(name, nameAndPlace(definition));
    if (old) definition = inheritTypes(old.definition, definition);
    const entry = newEntry(this as Registry as Container, definition, old?.index ?? this.#count++);
    if (isAlias) this.aliases.delete(name);
    this.entries.set(name, entry);
    if (definition.aliases) for (const alias of definition.aliases) this.alias(name, alias, replace);
    this.changed();
    this.onEntry.forEach((listener) => listener(entry));
    return entry;
  }

  alias(name: string, alias: string, replace = this.allowOverriding): void {
    name = this.canonical(name);
    if (name === alias || this.aliases.get(alias) === name) return;
    if (!replace && (this.entries.has(alias) || this.aliases.has(alias)))
      throw this.#nameTakenError(alias, `an alias of '${name}'`);
    this.aliases.set(alias, name);
    this.changed();
  }

  #nameTakenError(name: string, claimant: string): Error {
    const holder = nameAndPlace(this.own(name)?.definition ?? { name: this.canonical(name) });
    return new BeanDefinitionOverrideError(
      `The name '${name}' is used by ${holder} and by ${claimant}. Rename one, or set allowBeanDefinitionOverriding.`,
    );
  }

  /** Forgets what was worked out from the definitions. Call it after changing one. */
  changed(): void {
    this.#byKey = this.#byClass = undefined;
    this.onChange.forEach((listener) => listener());
  }

  /** The bean name that an alias leads to. Any other name stays as it is. */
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
    return (this.#byKey ??= indexByKey(this.#concrete())).get(type) ?? [];
  }

  #concrete(): Entry[] {
    return [...this.entries.values()].filter(({ definition }) => !definition.abstract && !definition.inner);
  }

  #ofClass(base: Class, wanted: Dependency): Entry[] {
    const instances = (this.#byClass ??= new ClassIndex(this.#concrete())).of(base);
    const declared = wanted.type === undefined ? [] : this.ofType({ type: wanted.type });
    return [...new Set([...instances, ...declared])].sort((a, b) => a.index - b.index);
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
    const { bean, type, qualifier } = wanted;
    const byName = bean ?? (type !== undefined || wanted.class || qualifier !== undefined ? undefined : wanted.name);
    const entry =
      (byName === undefined ? this.#choose(wanted, owner) : this.find(byName)) ?? this.implicitBeans.get(bean!);
    if (entry || optional) return entry;
    throw this.#noSuchBeanError(wanted, byName);
  }

  #noSuchBeanError(wanted: Dependency, byName: string | undefined): Error {
    const { bean, qualifier } = wanted;
    const misses = this.inactive
      .filter(([each]) => each.name === (byName ?? qualifier) || (bean === undefined && fits(each, wanted)))
      .map(([each, reason]) => `\n  ${nameAndPlace(each)} would fit, but ${reason}.`);
    if (byName === undefined && (wanted.type !== undefined || wanted.class)) {
      for (const each of this.ofType(wanted)) misses.push(`\n  ${nameAndPlace(each.definition)} has that type.`);
    }
    const fix = misses.join("") || " Define or register one.";
    return new NoSuchBeanDefinitionError(`No bean ${describeWanted(wanted)}.${fix}`);
  }

  #choose(wanted: Dependency, owner?: Entry): Entry | undefined {
    const all = this.ofType(wanted);
    const first = all[0];
    // A lookup may have a bean that is kept out of injection, if there is no other.
    const isOnly = all.length === 1 && wanted.qualifier === undefined && first !== owner;
    if (isOnly && (!owner || first!.definition.autowireCandidate !== false)) return first;
    return this.#chooseAmongCandidates(wanted, owner);
  }

  #chooseAmongCandidates(wanted: Dependency, owner?: Entry): Entry | undefined {
    const candidates = this.candidates(wanted);
    const others = candidates.filter((entry) => entry !== owner);
    if (!others.length) {
      // A bean is given itself only as a last resort, after the parent's beans that this context does not hide.
      const inherited = this.parent && this.parent.#choose(wanted, owner);
      return inherited && !this.own(inherited.definition.name) ? inherited : candidates[0];
    }
    const name = wanted.name === undefined ? undefined : this.canonical(wanted.name);
    const definitions = others.map((entry) => entry.definition);
    const choice = choose(definitions, {
      name,
      isGeneric: ({ genericTypes }) => !!genericTypes?.includes(wanted.type!),
    });
    if (choice.chosen) return others[definitions.indexOf(choice.chosen)];
    throw new NoUniqueBeanDefinitionError(
      `Several beans ${describeWanted(wanted)}: ${choice.tied.map(nameAndPlace).join(", ")}. ` +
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

function describeWanted({ bean, type, class: base, qualifier, name }: Dependency): string {
  if (bean !== undefined) return `named '${bean}'`;
  const typeName = type ? typeNameOf(type) : base?.name;
  const parts = [typeName && `of type ${typeName}`, qualifier && `qualified '${qualifier}'`, name && `for '${name}'`];
  return parts.filter(Boolean).join(" ");
}
