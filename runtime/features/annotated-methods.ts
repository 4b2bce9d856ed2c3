// An annotation takes effect, or the context says so: at start-up for a bean that the build did not foresee, and in the
// call for an object that is no bean at all.
import type { Container } from "../core/container.js";
import { BeansError } from "../core/errors.js";
import type { Feature, TypeKey } from "../core/table.js";
import {
  annotationsLabel,
  beansAsPlanned,
  expectAdvice,
  expectedOf,
  methodLabel,
  type Expectation,
} from "../weaving/unmanaged.js";
import { ownValue, prototypeChain, wovenMethods, type WovenMethod } from "../weaving/woven-methods.js";
import { PROXY_OWNER } from "./behind-proxy.js";
import { standIns } from "./stand-in.js";
import { weaving } from "./weaving.js";

/** What the build worked out for one application. */
interface Plan {
  /** The annotations that take effect. One that advice selects is listed once with each such aspect. */
  readonly inEffect: readonly (readonly [annotation: TypeKey, aspect?: string])[];
  /** Annotated classes that a bean is known to have no chains for. Without a name, it is any bean. */
  readonly unadvised?: readonly (readonly [type: TypeKey, bean?: string])[];
  /** A call of an annotated method on an object without advice fails, as with the option `"unmanaged": "error"`. */
  readonly fails?: boolean;
}

/** Gives the function that finds the annotated methods of a prototype and of those above it, copied ones included. */
function annotatedMethodFinder(): (prototype: object | null) => readonly WovenMethod[] {
  const found = new WeakMap<object, WovenMethod[]>();
  const byWrapper = new Map<unknown, WovenMethod>();
  const isAnnotated = (method?: WovenMethod): method is WovenMethod => !!method?.annotations;
  let indexed = 0;
  const ownMethods = (holder: object): WovenMethod[] =>
    Reflect.ownKeys(holder)
      .map((key) => (typeof key === "symbol" ? wovenMethods.get(key) : byWrapper.get(ownValue(holder, key))))
      .filter(isAnnotated);
  return (prototype) => {
    if (!prototype) return [];
    if (indexed !== wovenMethods.size) {
      indexed = wovenMethods.size;
      for (const method of wovenMethods.values()) {
        const wrapper = isAnnotated(method) && ownValue(method.home, method.name);
        if (wrapper) byWrapper.set(wrapper, method);
      }
    }
    if (!found.has(prototype)) found.set(prototype, [...new Set(prototypeChain(prototype).flatMap(ownMethods))]);
    return found.get(prototype)!;
  };
}

function unplannedError(methods: readonly WovenMethod[], expectation: Expectation): BeansError {
  const names = methods.map((each) => `${methodLabel(each)} (${annotationsLabel(expectedOf(each, expectation))})`);
  return new BeansError(
    `It has annotated methods that the build did not know it to have, and which would run without their advice: ` +
      `${names.join(", ")}. Let the types say so: extend their class, merge it in with an interface of the bean's name, ` +
      `or declare it as the return type of the @Bean method.`,
  );
}

export function annotatedMethods({ inEffect, unadvised = [], fails = false }: Plan): Feature {
  return (container: Container) => {
    const annotations = new Set<TypeKey>();
    const expectation: Expectation = { annotations, fails };
    const annotatedIn = annotatedMethodFinder();
    const isActive = (aspect: string): boolean => {
      const entry = container.find(aspect);
      return !!entry && !entry.definition.muted;
    };
    container.on("postProcess", () => {
      for (const [key, aspect] of inEffect) if (aspect === undefined || isActive(aspect)) annotations.add(key);
      container.on("closed", expectAdvice(expectation));
    });
    // The check must follow the hook that attaches the chains.
    container.use(weaving);
    container.hooks.push({
      applies: ({ type, factory, supplier, bare }) =>
        factory || supplier || bare || (type && annotatedIn(type.prototype as object).length > 0),
      afterInstantiation({ raw, entry: { definition } }) {
        const bean = raw as object;
        // What stands in for another object has no chains of its own, and asking a lazy one would make that object.
        if (Object(bean) !== bean || standIns.has(bean)) return;
        const annotated = annotatedIn(Object.getPrototypeOf(bean));
        if (annotated.length === 0 || Object.hasOwn(bean, PROXY_OWNER)) return;
        const lacking = annotated.filter(({ link }) => !(link in bean));
        if (lacking.length === 0) return;
        const name = definition.template ?? definition.name.replace(/^&/, "");
        const isKnown = ({ owner }: WovenMethod): boolean =>
          unadvised.some(([type, known = name]) => type === owner && known === name);
        if (lacking.every(isKnown)) beansAsPlanned.add(bean);
        const unplanned = lacking.filter((each) => !isKnown(each) && expectedOf(each, expectation).length > 0);
        if (unplanned.length > 0) throw unplannedError(unplanned, expectation);
      },
    });
  };
}
