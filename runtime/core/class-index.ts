import type { Entry } from "./entry.js";
import { getOrAdd } from "./maps.js";
import type { Class } from "./table.js";

/** Finds beans by class. A program asks for few classes, and searching an array for those is cheaper than hashing all. */
export class ClassIndex {
  /** Each prototype that a bean's class has or implements, and at the same place in `#owners` that bean. */
  readonly #prototypes: object[] = [];
  readonly #owners: Entry[] = [];
  /** The beans whose class is known only once they exist. */
  readonly #open: Entry[] = [];
  readonly #found = new Map<object, Entry[]>();

  constructor(entries: readonly Entry[]) {
    const add = (prototype: object, entry: Entry): void => {
      this.#prototypes.push(prototype);
      this.#owners.push(entry);
    };
    entries.forEach((entry) => {
      const { type, factory, supplier } = entry.definition;
      if (!type || factory || supplier) this.#open.push(entry);
      // Every class has a shape of its own, so the engine would waste time trying to cache `type.prototype`.
      for (let each = type && Reflect.get(type, "prototype"); each; each = Object.getPrototypeOf(each))
        add(each, entry);
      entry.definition.implements?.forEach(({ prototype }) => add(prototype, entry));
    });
  }

  /** In no order, and perhaps with repeats. */
  of(base: Class): Entry[] {
    const declared = getOrAdd(this.#found, base.prototype, (prototype) => {
      const owners: Entry[] = [];
      for (let at = -1; (at = this.#prototypes.indexOf(prototype, at + 1)) >= 0;) owners.push(this.#owners[at]!);
      return owners;
    });
    return [...declared, ...this.#open.filter(({ bean }) => bean instanceof base)];
  }
}
