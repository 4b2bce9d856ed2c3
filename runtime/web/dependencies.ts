import type { ObjectProvider } from "../context/interfaces.js";
import type { Dependency } from "../core/table.js";
import { standIn } from "../features/stand-in.js";
import { currentExchange, type Native } from "./exchange.js";
import { ScopeNotActiveError } from "./scope-not-active.js";

export type RequestPart = Native | "WebRequest" | "WebSession";

function find(what: RequestPart): object {
  const exchange = currentExchange();
  if (what === "WebRequest") return exchange.view;
  if (what === "WebSession") return exchange.session().view;
  const native = exchange.natives[what];
  if (native) return native;
  const present = ["WebRequest", ...Object.keys(exchange.natives)].join(", ");
  throw new ScopeNotActiveError(`The current request has no ${what}. It has: ${present}.`);
}

/** A part of the current request. A bean that outlives it gets a stand-in, which finds the current one on each use. */
export function fromRequest(what: RequestPart, name: string): Dependency {
  return {
    name,
    resolve(_container, owner) {
      const findForOwner = (): object => {
        try {
          return find(what);
        } catch (cause) {
          if (!(cause instanceof ScopeNotActiveError)) throw cause;
          const user = owner ? `Bean '${owner.definition.name}'` : "A bean";
          throw new ScopeNotActiveError(`${user} cannot use its ${what} '${name}' now: ${cause.message}`);
        }
      };
      // The session can change during a request, and is only started when it is used.
      const isDirect = owner?.definition.scope === "request" && what !== "WebSession";
      return isDirect ? findForOwner() : standIn(findForOwner);
    },
  };
}

/** The same as an `ObjectProvider`, which has nothing available outside a request. */
export function requestProvider(what: RequestPart, name: string): Dependency {
  const toArray = (): object[] => {
    try {
      return [find(what)];
    } catch (error) {
      if (error instanceof ScopeNotActiveError) return [];
      throw error;
    }
  };
  const getIfAvailable = (fallback?: () => object): object => (toArray()[0] ?? fallback?.())!;
  const provider: ObjectProvider<object> = {
    getObject: () => find(what),
    getObjectAsync: async () => find(what),
    getIfAvailable,
    getIfUnique: getIfAvailable,
    toArray,
    [Symbol.iterator]: () => toArray().values(),
  };
  return { name, resolve: () => provider };
}
