// Dependencies on all the beans of a type.
import type { Container } from "../core/container.js";
import type { Entry } from "../core/entry.js";
import { makeInOrder, type Made } from "./ordering.js";
import { doGetBean } from "../core/get-bean.js";
import { after } from "../core/step.js";
import type { Dependency } from "../core/table.js";

/** A context's candidates, then those of its parents that it does not hide. */
export function allCandidates(container: Container, wanted: Dependency, owner?: Entry): Entry[] {
  const inherited = container.parent ? allCandidates(container.parent, wanted) : [];
  return [
    ...container.candidates(wanted).filter((entry) => entry !== owner),
    ...inherited.filter(({ definition }) => !container.own(definition.name)),
  ];
}

/** `orElse` asks for a bean that is a whole collection, which is used if there are no elements. */
function collection(
  wanted: Dependency,
  orElse: Dependency | undefined,
  collect: (beans: [name: string, bean: unknown][]) => unknown,
): Dependency {
  return {
    ...wanted,
    resolve(container, owner, args) {
      const entries = allCandidates(container, wanted, owner);
      const whole = orElse && !entries.length && container.select(orElse, owner);
      if (whole && whole !== owner) return doGetBean(whole, owner, args);
      if (wanted.optional && !entries.length) return undefined;
      // As in Spring, a factory that gave nothing adds nothing.
      return after(makeInOrder(entries, owner, args), (made: Made[]) =>
        collect(made.flatMap(([{ definition }, bean]) => (bean == null ? [] : [[definition.name, bean]]))),
      );
    },
  };
}

/** `T[]`, in order. */
export function list(wanted: Dependency, orElse?: Dependency): Dependency {
  return collection(wanted, orElse, (beans) => beans.map(([, bean]) => bean));
}

/** `Set<T>`, in order. */
export function set(wanted: Dependency, orElse?: Dependency): Dependency {
  return collection(wanted, orElse, (beans) => new Set(beans.map(([, bean]) => bean)));
}

/** `Map<string, T>` by bean name, in order. */
export function map(wanted: Dependency, orElse?: Dependency): Dependency {
  return collection(wanted, orElse, (beans) => new Map(beans));
}

/** `Record<string, T>` by bean name. It has no prototype, so any name is safe to look up. */
export function record(wanted: Dependency, orElse?: Dependency): Dependency {
  return collection(wanted, orElse, (beans) => Object.setPrototypeOf(Object.fromEntries(beans), null));
}
