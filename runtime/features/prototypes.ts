import type { Container } from "../core/container.js";
import type { Entry } from "../core/entry.js";
import { creationError } from "../core/errors.js";
import { currentCreation } from "../core/user-code.js";
import type { Dependency } from "../core/table.js";

type Maker = () => unknown;

/** Beyond this, nested makers would use too much of the call stack. */
const DEEPEST = 200;

/** Speeds up prototypes that need only construction and fields: after the first, a closure makes them. */
export function prototypes(container: Container): void {
  const known = new WeakMap<Entry, { readonly make: Maker; readonly depth: number }>();

  function specialise(entry: Entry): void {
    const { type, maker, args = [], properties = [] } = entry.definition;
    let depth = 0;
    const makerOf = (dependency: Dependency): Maker | undefined => {
      const found = container.entryFor(dependency, entry);
      if (found?.ready && found.container === container) {
        const { bean } = found;
        return () => bean;
      }
      const inner = found && known.get(found);
      depth = Math.max(depth, (inner?.depth ?? 0) + 1);
      return inner?.make;
    };
    const makers = args.map(makerOf) as Maker[];
    const fields = properties.map((each) =>
      "value" in each && !each.assign && each.member !== "__proto__" ? makerOf(each.value) : undefined,
    );
    if (![...makers, ...fields].every(Boolean) || depth > DEEPEST) return;
    const construct = maker?.(...makers) ?? constructorOf(type as new () => unknown, makers);
    const make = !fields.length
      ? construct
      : (): unknown => {
          const bean = construct() as Record<PropertyKey, unknown>;
          properties.forEach(({ member }, index) => (bean[member] = fields[index]!()));
          return bean;
        };
    known.set(entry, { make, depth });
    entry.createDirectly = () => {
      try {
        return make();
      } catch (cause) {
        throw creationError({ entry, parent: currentCreation() }, cause);
      }
    };
  }

  container.hooks.push({
    applies: ({ scope, factory, supplier, init }) => scope === "prototype" && !factory && !supplier && !init?.length,
    afterInitialization({ entry, hooks }) {
      const settled = container.state === "running" && hooks.length === 1 && !entry.definition.dependsOn;
      if (settled && !entry.createDirectly) specialise(entry);
    },
  });
  // A new bean or post-processor may change what a prototype is given.
  container.onChange.push(() => {
    if (container.state !== "running") return;
    for (const entry of container.entries.values()) {
      entry.createDirectly = undefined;
      known.delete(entry);
    }
  });
}

function constructorOf(type: new (...args: unknown[]) => unknown, makers: readonly Maker[]): Maker {
  const [a, b, c] = makers as [Maker, Maker, Maker];
  return (
    [() => new type(), () => new type(a()), () => new type(a(), b()), () => new type(a(), b(), c())][makers.length] ??
    (() => new type(...makers.map((make) => make())))
  );
}
