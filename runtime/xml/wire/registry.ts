// Which definition a name stands for. It asks about a profile only when the answer depends on it, so that the build
// can try each outcome for one bean at a time.
import { append } from "../../core/maps.js";
import type { BeanEntry, Statement } from "../entries.js";
import { fail, type BeanFilePlace } from "../problem.js";

interface Registered {
  readonly position: number;
  readonly when: readonly string[];
}

export interface Registration extends Registered {
  readonly bean: BeanEntry;
}

export interface Alias extends Registered {
  readonly alias: string;
  readonly target: string;
  readonly at: BeanFilePlace;
}

/** A bean with what its parents give it, and the answers about profiles that this rests on. */
export interface Merged {
  readonly bean: BeanEntry;
  readonly answers: ReadonlyMap<string, boolean>;
}

/** The statements, arranged for look-up. It holds what every profile declares. */
export interface Names {
  readonly beans: readonly Registration[];
  readonly aliases: readonly Alias[];
  readonly byName: ReadonlyMap<string, readonly (Registration | Alias)[]>;
  readonly byTarget: ReadonlyMap<string, readonly Alias[]>;
  /** Beans with no name, by the stem of the names that they get. */
  readonly byStem: ReadonlyMap<string, readonly Registration[]>;
  readonly placeholders: readonly Registered[];
  readonly merged: Map<BeanEntry, Merged[]>;
}

function stemOf(bean: BeanEntry): string {
  if (bean.class) return bean.class.text;
  return bean.parent ? `${bean.parent.text}$child` : `${bean.factoryBean?.text ?? "bean"}$created`;
}

export function indexNames(statements: readonly Statement[]): Names {
  const names = {
    beans: [] as Registration[],
    aliases: [] as Alias[],
    byName: new Map<string, (Registration | Alias)[]>(),
    byTarget: new Map<string, Alias[]>(),
    byStem: new Map<string, Registration[]>(),
    placeholders: [] as Registered[],
    merged: new Map(),
  };
  statements.forEach((statement, position) => {
    const { when } = statement;
    const addAlias = (alias: string, target: string, at: BeanFilePlace): void => {
      if (alias === target) return;
      const entry = { position, when, alias, target, at };
      names.aliases.push(entry);
      append(names.byName, alias, entry);
      append(names.byTarget, target, entry);
    };
    if (statement.kind === "placeholders") names.placeholders.push({ position, when });
    if (statement.kind === "alias") addAlias(statement.alias, statement.name, statement.at);
    if (statement.kind !== "bean") return;
    const registration = { position, when, bean: statement.bean };
    const [name, ...aliases] = statement.bean.names;
    names.beans.push(registration);
    if (name === undefined) return append(names.byStem, stemOf(statement.bean), registration);
    append(names.byName, name, registration);
    for (const alias of aliases) addAlias(alias, name, statement.bean.at);
  });
  return names;
}

/** The names as they are under one set of profiles. */
export class Registry {
  readonly #names: Names;
  readonly #accepts: (profile: string) => boolean;

  constructor(names: Names, accepts: (profile: string) => boolean) {
    this.#names = names;
    this.#accepts = accepts;
  }

  isActive({ when }: { readonly when: readonly string[] }): boolean {
    return when.every((profile) => this.#accepts(profile));
  }

  /** The same names, noting in `answers` each profile that is asked about. */
  noting(answers: Map<string, boolean>): Registry {
    return new Registry(this.#names, (profile) => answers.set(profile, this.#accepts(profile)).get(profile)!);
  }

  /** The bean with what its parents give it, if that has been worked out for these profiles. */
  mergedBefore(bean: BeanEntry): Merged | undefined {
    const holds = ({ answers }: Merged): boolean =>
      [...answers].every(([profile, answer]) => this.#accepts(profile) === answer);
    return this.#names.merged.get(bean)?.find(holds);
  }

  keepMerged(bean: BeanEntry, merged: Merged): Merged {
    append(this.#names.merged, bean, merged);
    return merged;
  }

  get hasPlaceholders(): boolean {
    return this.#names.placeholders.some((entry) => this.isActive(entry));
  }

  /** Whether any profile declares the name. */
  mentions(name: string): boolean {
    const { byName, byStem } = this.#names;
    const [, stem = name, index = "0"] = /^(.*)#(\d+)$/s.exec(name) ?? [];
    return byName.has(name) || (byStem.get(stem)?.length ?? 0) > Number(index);
  }

  /** The beans that the files define under any profile. */
  get registrations(): readonly Registration[] {
    return this.#names.beans;
  }

  get knownNames(): string[] {
    return [...this.#names.byName.keys()];
  }

  nameOf(registration: Registration): string {
    const { bean, position } = registration;
    if (bean.names.length > 0) return bean.names[0]!;
    let count = 0;
    for (const other of this.#names.byStem.get(stemOf(bean))!) {
      if (other.position >= position) break;
      if (this.isActive(other)) count++;
    }
    return `${stemOf(bean)}#${count}`;
  }

  /** The name that an alias leads to, and its definition if the files have one. */
  find(name: string): { name: string; registration?: Registration } {
    const path = [name];
    for (;;) {
      const current = path.at(-1)!;
      const latest = this.#claims(current).findLast((claim) => this.isActive(claim));
      if (!latest) {
        // The first unnamed bean of a class also goes by the class's name.
        const first = this.#names.byStem.get(current)?.find((each) => each.bean.class && this.isActive(each));
        return first ? this.find(this.nameOf(first)) : { name: current };
      }
      if ("bean" in latest) return { name: current, registration: latest };
      if (path.includes(latest.target)) {
        fail("invalid", latest.at, `The aliases form a cycle: ${[...path, latest.target].join(" → ")}.`);
      }
      path.push(latest.target);
    }
  }

  /** A definition that replaces another takes its place in the order. */
  positionOf(name: string): number {
    return this.#claims(name).find((claim) => "bean" in claim && this.isActive(claim))!.position;
  }

  aliasesOf(name: string): string[] {
    const found = new Set([name]);
    if (name.endsWith("#0") && this.find(name.slice(0, -2)).name === name) found.add(name.slice(0, -2));
    for (const target of found) {
      for (const { alias } of this.#names.byTarget.get(target) ?? []) {
        if (this.find(alias).name === name) found.add(alias);
      }
    }
    return [...found].slice(1);
  }

  #claims(name: string): readonly (Registration | Alias)[] {
    const written = this.#names.byName.get(name) ?? [];
    const [, stem = "", index] = /^(.*)#(\d+)$/s.exec(name) ?? [];
    let left = Number(index);
    const generated = this.#names.byStem.get(stem)?.find((each) => this.isActive(each) && left-- === 0);
    return generated ? [...written, generated].sort((a, b) => a.position - b.position) : written;
  }
}
