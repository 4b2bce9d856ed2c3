// Conditions on definitions. They are decided once, when the context starts.
import type { Container } from "../core/container.js";
import type { Condition, ConditionContext, ImportSelector } from "../context/interfaces.js";
import { getOrAdd, oncePer } from "../core/maps.js";
import { typeNameOf } from "../core/registry.js";
import type { Class, Guard, TypeKey } from "../core/table.js";
import type { ImportingClass } from "./importing-class.js";

function guard(text: string, test: Guard, late = false, needsBean = false): Guard {
  return Object.assign(test, { text, late, needsBean });
}

function conditionContext(container: Container): ConditionContext {
  return { environment: container.environment, containsBean: (name) => !!container.find(name) };
}

/** `@Profile`. */
export function profile(...expressions: string[]): Guard {
  return guard(`@Profile("${expressions.join('", "')}")`, ({ environment }) =>
    environment.acceptsProfiles(...expressions),
  );
}

/** `@Conditional`. */
export function condition(type: new () => Condition): Guard {
  return guard(`@Conditional(${type.name})`, (container, { name, type: beanType }) =>
    synchronous(type, new type().matches(conditionContext(container), { name, type: beanType })),
  );
}

function synchronous<T>(type: Class, answer: T): T {
  if (answer instanceof Promise) throw new TypeError(`${type.name} must answer at once, but it returned a promise.`);
  return answer;
}

/** `@ConditionalOnProperty`. */
export function onProperty(property: { name: string; havingValue?: string; matchIfMissing?: boolean }): Guard {
  const { name, havingValue, matchIfMissing = false } = property;
  return guard(`@ConditionalOnProperty(${name}${havingValue ? `=${havingValue}` : ""})`, ({ environment }) => {
    const value = environment.getProperty(name)?.toLowerCase();
    if (value === undefined) return matchIfMissing;
    return havingValue ? value === havingValue.toLowerCase() : value !== "false";
  });
}

function hasBeanOfType(container: Container | undefined, type: TypeKey): boolean {
  return !!container && (container.candidates({ type }).length > 0 || hasBeanOfType(container.parent, type));
}

/** `@ConditionalOnBean`. */
export function onBean({ types = [], names = [] }: { types?: readonly TypeKey[]; names?: readonly string[] }): Guard {
  const wanted = [...types.map(typeNameOf), ...names.map((name) => `"${name}"`)];
  const arePresent: Guard = (container) =>
    types.every((type) => hasBeanOfType(container, type)) && names.every((name) => container.find(name));
  return guard(`@ConditionalOnBean(${wanted.join(", ")})`, arePresent, true, true);
}

const answersIn = /* @__PURE__ */ oncePer((_container: Container) => new Map<string, boolean>());

/** `@ConditionalOnMissingBean`. On a class, `shared` names the one answer that all the class's beans get. */
export function onMissingBean({ type, name, shared }: { type?: TypeKey; name?: string; shared?: string }): Guard {
  const isMissing = (container: Container): boolean =>
    (type === undefined || !hasBeanOfType(container, type)) && (name === undefined || !container.find(name));
  const holds: Guard = (container) =>
    shared === undefined ? isMissing(container) : getOrAdd(answersIn(container), shared, () => isMissing(container));
  return guard("@ConditionalOnMissingBean", holds, true);
}

/** What each selector picked in each context, by the key of the importing class if it was told that. */
const selections = /* @__PURE__ */ new WeakMap<Container, [Class, TypeKey | undefined, picked: readonly Class[]][]>();

function selectionOf(
  container: Container,
  selector: new () => ImportSelector,
  importing?: ImportingClass,
): readonly Class[] {
  const known = selections.get(container) ?? [];
  const earlier = known.find(([each, key]) => each === selector && key === importing?.key);
  if (earlier) return earlier[2];
  const picked = synchronous(selector, new selector().selectImports(conditionContext(container), importing!));
  selections.set(container, [...known, [selector, importing?.key, picked]]);
  return picked;
}

/** For a class that an `ImportSelector` may pick. `offered` lists all that the build found in the selector. */
export function selectedBy(
  selector: new () => ImportSelector,
  type: Class,
  offered?: readonly Class[],
  importing?: ImportingClass,
): Guard {
  return guard(`the choice of ${selector.name}`, (container) => {
    const picked = selectionOf(container, selector, importing);
    const stranger = offered && picked.find((each) => !offered.includes(each));
    if (!stranger) return picked.includes(type);
    throw new TypeError(
      `${selector.name} picked ${stranger.name}, which the build did not see. Name it in that class.`,
    );
  });
}

/** For a class that is reached by several routes: one whole set of guards must hold. */
export function anyOf(...routes: (readonly Guard[])[]): Guard {
  const text = routes.map((route) => route.map((each) => each.text).join(" and ")).join(" or ");
  const holds: Guard = (...args) => routes.some((route) => route.every((each) => each(...args)));
  const isAny = (what: "late" | "needsBean"): boolean => routes.flat().some((each) => each[what]);
  return guard(text, holds, isAny("late"), isAny("needsBean"));
}
