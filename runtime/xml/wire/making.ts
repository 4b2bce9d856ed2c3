// How a bean is made, and what type that gives it.
import { oncePer } from "../../core/maps.js";
import { splitList } from "../../environment/scalars.js";
import { ANY, type MethodDescription, type ParameterDescription, type TypeDescription } from "../descriptions.js";
import type { BeanEntry, Text, ValueEntry } from "../entries.js";
import { BeanDefinitionStoreError, fail, ignore, reporting } from "../problem.js";
import { didYouMean } from "../suggestion.js";
import { withParents } from "./inherit.js";
import { beanNamed, classNamed, settled, type Target } from "./names.js";
import type { Registry } from "./registry.js";
import { type Making, type Wiring } from "./wired.js";

/** One constructor, or one signature of a factory method. */
export interface Way {
  /** For messages. */
  readonly title: string;
  readonly making: Making;
  readonly parameters: readonly ParameterDescription[];
  readonly type: TypeDescription;
}

/** The overloads that could make a bean, which has been merged with its parents. Those that take its arguments come first. */
export function waysToMake(around: Wiring, bean: BeanEntry, visiting: readonly BeanEntry[] = []): Way[] {
  const count = bean.args?.length ?? 0;
  const distance = ({ parameters }: Way): number => {
    const required = parameters.filter(({ optional, rest }) => !optional && !rest).length;
    return count > parameters.length && !parameters.at(-1)?.rest ? Infinity : Math.max(required - count, 0);
  };
  return allWays(around, bean, visiting).sort((a, b) => distance(a) - distance(b) || 0);
}

function allWays(around: Wiring, bean: BeanEntry, visiting: readonly BeanEntry[]): Way[] {
  const { factoryBean, factoryMethod } = bean;
  if (factoryBean) {
    if (!factoryMethod) fail("invalid", factoryBean.at, "'factory-bean' needs a 'factory-method'.");
    const target = beanNamed(around, { ...factoryBean, text: settled(around, factoryBean) });
    if (target.registration && [...visiting, bean].includes(target.registration.bean)) {
      fail("invalid", factoryBean.at, `The factory '${target.name}' is itself made by this bean.`);
    }
    if (!target.registration && !around.outside(target.name)) {
      fail(
        "missing-bean",
        factoryBean.at,
        `There is no factory named '${target.name}'.`,
        "Only other profiles define it.",
      );
    }
    const type = typeOfTarget(around, target, [...visiting, bean]);
    const { methods } =
      around.classes.members(type) ??
      fail(
        "unknown-method",
        factoryMethod.at,
        `The methods of '${target.name}', of type ${type.text}, are not known.`,
        around.expand && "Add its class to the option 'classes'.",
      );
    return methodsNamed(around, factoryMethod, methods, type.text, "method").map((method) => ({
      title: `${type.text}.${method.name}`,
      making: { kind: "method", bean: target.name, method: method.name, async: !!method.async },
      parameters: method.parameters,
      type: method.returns,
    }));
  }
  if (!bean.class)
    fail("invalid", bean.at, "The bean has no class.", "Give it a 'class' or a 'factory-bean', or make it abstract.");
  const { key, name, instance, constructors, statics } = classNamed(around, bean.class);
  if (factoryMethod) {
    return methodsNamed(around, factoryMethod, statics.methods, name, "static method").map((method) => ({
      title: `${name}.${method.name}`,
      making: { kind: "static", class: key, method: method.name, async: !!method.async },
      parameters: method.parameters,
      type: method.returns,
    }));
  }
  if (constructors.length === 0) {
    fail("unknown-method", bean.class.at, `${name} has no public constructor.`, "Name a static 'factory-method'.");
  }
  return constructors.map((parameters) => ({
    title: `new ${name}`,
    making: { kind: "new", class: key },
    parameters,
    type: instance,
  }));
}

export function methodsNamed(
  around: Wiring,
  name: Text,
  methods: readonly MethodDescription[],
  owner: string,
  what = "method",
): MethodDescription[] {
  const wanted = settled(around, name);
  const found = methods.filter((method) => method.name === wanted);
  if (found.length > 0) return found;
  const names = methods.map((method) => method.name);
  fail("unknown-method", name.at, `${owner} has no ${what} '${wanted}'.`, didYouMean(wanted, names));
}

/** The type that a reference gets: for a `FactoryBean` its product's, unless the name starts with `&`. */
export function typeOfTarget(
  around: Wiring,
  { name, registration }: Target,
  visiting: readonly BeanEntry[] = [],
): TypeDescription {
  if (!registration) return around.outside(name) ?? ANY;
  if (visiting.includes(registration.bean)) return ANY;
  const trail = [...visiting, registration.bean];
  try {
    return typeOfBean(around, withParents(around, registration.bean), name.startsWith("&"), trail);
  } catch (error) {
    // The fault is reported at that bean, not again at each reference to it.
    if (error instanceof BeanDefinitionStoreError && visiting.length === 0) return ANY;
    throw error;
  }
}

export function typeOfBean(
  around: Wiring,
  bean: BeanEntry,
  factory = false,
  visiting: readonly BeanEntry[] = [],
): TypeDescription {
  if (bean.value) return ANY;
  const [first, ...others] = waysToMake(around, bean, visiting);
  const type = others.every((way) => way.type.key === first!.type.key) ? first!.type : typeByArguments(around, bean);
  return (!factory && productOf(around, bean, type, visiting)) || type;
}

// Without this, a chain of such beans would take exponential time.
const chosenTypesIn = oncePer((_registry: Registry) => new Map<BeanEntry["at"], TypeDescription>());

/** The overloads of a factory method give different types, so the arguments decide. */
function typeByArguments(around: Wiring, bean: BeanEntry): TypeDescription {
  const known = chosenTypesIn(around.registry);
  if (!known.has(bean.at)) {
    // This stands while a cycle comes back here, and if the bean has a fault, which is reported where it is wired.
    known.set(bean.at, ANY);
    const quiet = { ...around, report: ignore, warn: undefined };
    reporting(quiet.report, () => known.set(bean.at, quiet.typeOfOverload(quiet, bean)));
  }
  return known.get(bean.at)!;
}

/** What a bean makes, if it is a `FactoryBean`. */
export function productOf(
  around: Wiring,
  bean: BeanEntry,
  type: TypeDescription,
  visiting: readonly BeanEntry[] = [],
): TypeDescription | undefined {
  const product = around.classes.members(type)?.product;
  return type.key.startsWith("weftly#ProxyFactoryBean") ? typeOfProxy(around, bean, visiting) : product;
}

/** What one of Weftly's target sources is given: a `targetBeanName`, or a bean as its one argument. */
function targetOfSource(around: Wiring, source: ValueEntry): ValueEntry | undefined {
  const found = source.kind === "ref" ? around.registry.find(source.text).registration : source;
  const bean = found && "bean" in found ? withParents(around, found.bean) : undefined;
  const first = bean?.args?.[0]?.value;
  const isFixed = /(HotSwappable|Singleton)TargetSource$/.test(bean?.class?.text ?? "");
  return isFixed ? first : bean?.properties?.find(({ name }) => name.text === "targetBeanName")?.value;
}

/** A file cannot give a `ProxyFactoryBean` a type argument, so its `proxyInterfaces` or its target say what it makes. */
function typeOfProxy(around: Wiring, bean: BeanEntry, visiting: readonly BeanEntry[]): TypeDescription {
  const given = (name: string): ValueEntry | undefined =>
    bean.properties?.find((each) => each.name.text === name)?.value;
  const names = (value: ValueEntry | undefined): Text[] => {
    if (value && "items" in value) return value.items.flatMap(names);
    return value && "text" in value ? splitList(value.text).map((text) => ({ text, at: value.at })) : [];
  };
  const members = names(given("proxyInterfaces") ?? given("interfaces")).map(
    (name) =>
      around.classes.typeNamed(settled(around, name)) ??
      fail("unknown-class", name.at, `There is no class or interface ${name.text}.`),
  );
  const joined = (part: "key" | "text"): string => members.map((member) => member[part]).join(" & ");
  if (members.length > 0)
    return members[1] ? { kind: "all", key: joined("key"), text: joined("text"), members } : members[0]!;
  const source = given("targetSource");
  const target = source ? targetOfSource(around, source) : (given("target") ?? given("targetName"));
  if (target?.kind === "bean") return typeOfBean(around, withParents(around, target.bean), false, visiting);
  const name = names(source ? target : (target ?? given("interceptorNames"))).at(-1);
  return name ? typeOfTarget(around, around.registry.find(name.text), visiting) : ANY;
}
