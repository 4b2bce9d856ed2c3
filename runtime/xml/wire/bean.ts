// One definition, compared with its class.
import { ANY, type MembersDescription, type TypeDescription } from "../descriptions.js";
import type { BeanEntry, CallbackEntry, OverrideEntry } from "../entries.js";
import { fail, reporting } from "../problem.js";
import { chooseWay, isSimple } from "./arguments.js";
import { fits } from "./fits.js";
import { withParents } from "./inherit.js";
import { methodsNamed, productOf, typeOfTarget } from "./making.js";
import { beanNamed, classNamed, settled } from "./names.js";
import { followPath, writableProperties } from "./paths.js";
import type { Registration } from "./registry.js";
import { typeOfValue } from "./value-type.js";
import { wireValue } from "./values.js";
import {
  newOwner,
  type Owner,
  type Surroundings,
  type Wiring,
  type WiredBean,
  type WiredOverride,
  type WiredProperty,
} from "./wired.js";

const NO_MEMBERS: MembersDescription = { fields: [], methods: [] };
const REPLACER: TypeDescription = { kind: "object", key: "weftly#MethodReplacer", text: "MethodReplacer" };

/** The bean and then its inner beans. Nothing, if its profile is not active or a later definition replaces it. */
export function wireRegistration(surroundings: Surroundings, registration: Registration): WiredBean[] {
  const around: Wiring = { ...surroundings, wireInnerBean, typeOfOverload };
  const { registry } = around;
  if (!registry.isActive(registration)) return [];
  const name = registry.nameOf(registration);
  if (registry.find(name).registration !== registration) return [];
  const owner = newOwner(name, registry.positionOf(name));
  // One that has a fault keeps its name and type, so that what uses it is not reported too.
  const bean = reporting(around.report, () => wireBean(around, owner, registration.bean, name)) ?? {
    ...bareBean(registration.bean, name, owner),
    type: typeOfTarget(around, { name, registration }),
  };
  return [{ ...bean, aliases: registry.aliasesOf(name) }, ...owner.inner];
}

function typeOfOverload(around: Wiring, bean: BeanEntry): TypeDescription {
  return chooseWay(around, newOwner(""), bean).way.type;
}

/** An inner bean lives as long as the bean around it, and nothing else can find it. */
function wireInnerBean(around: Wiring, owner: Owner, entry: BeanEntry): WiredBean {
  if (owner.following.includes(entry)) fail("invalid", entry.at, "This inner bean holds itself, through its parent.");
  if (entry.abstract) fail("abstract-bean", entry.at, "An inner bean cannot be abstract.");
  const { innerNames, inner } = owner;
  if (!innerNames.has(entry)) innerNames.set(entry, `(inner bean ${innerNames.size + 1} of ${owner.name})`);
  const name = innerNames.get(entry)!;
  const wired = wireBean(around, { ...owner, following: [...owner.following, entry] }, entry, name);
  const bean = { ...wired, inner: true, proxy: false, lazy: true, autowireCandidate: false };
  // Another overload of the outer bean's constructor may have been tried already.
  const earlier = inner.findIndex((other) => other.name === name);
  inner[earlier < 0 ? inner.length : earlier] = bean;
  return bean;
}

function isPrimitive(type: TypeDescription): boolean {
  return type.kind === "scalar" && !["date", "url", "regexp", "resource"].includes(type.shape as string);
}

function bareBean(bean: BeanEntry, name: string, owner: Owner): WiredBean {
  return {
    name,
    aliases: [],
    at: bean.at,
    position: owner.position,
    inner: false,
    making: { kind: "abstract" },
    type: ANY,
    args: [],
    properties: [],
    overrides: [],
    scope: owner.scope,
    proxy: false,
    uses: [],
    lazy: bean.lazy ?? false,
    primary: bean.primary ?? false,
    autowireCandidate: bean.autowireCandidate ?? true,
    qualifiers: bean.qualifiers ?? [],
    dependsOn: [],
    meta: bean.meta ?? [],
  };
}

function wireBean(around: Wiring, outer: Owner, entry: BeanEntry, name: string): WiredBean {
  const bean = withParents(around, entry);
  const written = bean.scope && settled(around, bean.scope);
  const scope = outer.scope ?? (written === "singleton" ? undefined : written);
  const owner = { ...outer, scope };
  const bare = bareBean(bean, name, owner);
  if (bean.abstract) {
    if (bean.class) classNamed(around, bean.class);
    return bare;
  }
  // A primitive cannot have a stand-in.
  const needsStandIn = (type: TypeDescription): boolean =>
    scope !== undefined && scope !== "prototype" && !isPrimitive(type);
  if (bean.value) {
    const value = wireValue(around, owner, bean.value, ANY, "The value");
    const type = typeOfValue(value);
    return { ...bare, making: { kind: "value", value }, type, proxy: needsStandIn(type) };
  }

  const { way, args } = chooseWay(around, owner, bean);
  const { type } = way;
  const members = around.classes.members(type) ?? NO_MEMBERS;
  const each = <T, R>(items: readonly T[] | undefined, wire: (item: T) => R): R[] =>
    (items ?? []).flatMap((item) => reporting(around.report, () => [wire(item)]) ?? []);
  const properties = each(bean.properties, ({ name, value }): WiredProperty => {
    const { steps, type: wanted } = followPath(around.classes, type, name, "write");
    return {
      name: name.text,
      steps,
      value: wireValue(around, owner, value, wanted, `The property '${name.text}'`),
      at: name.at,
    };
  });
  const overrides = each(bean.overrides, (override) => wireOverride(around, override, type, members));
  if (way.making.kind === "new") refuseAbstractClass(around, bean, members);
  const [init, destroy] = [bean.init, bean.destroy].map((callback) =>
    reporting(around.report, () => callbackName(around, callback, type, members)),
  );
  return {
    ...bare,
    making: way.making,
    type,
    product: productOf(around, bean, type, [entry]),
    args,
    properties: [...properties, ...autowiredProperties(around, bean, name, members, properties)],
    overrides,
    proxy: needsStandIn(type),
    uses: overrides.flatMap(({ kind, bean }) => (kind === "replaced" && bean.kind === "bean" ? bean.name : [])),
    init,
    destroy,
    dependsOn: each(bean.dependsOn, (other) => beanNamed(around, { ...other, text: settled(around, other) }).name),
  };
}

function autowiredProperties(
  around: Wiring,
  { autowire, at }: BeanEntry,
  self: string,
  members: MembersDescription,
  given: readonly WiredProperty[],
): WiredProperty[] {
  if (autowire !== "byName" && autowire !== "byType") return [];
  const taken = new Set(given.map(({ steps }) => JSON.stringify(steps)));
  return [...writableProperties(members)].flatMap(([name, { step, type }]): WiredProperty[] => {
    if (taken.has(JSON.stringify([step])) || isSimple(type)) return [];
    if (autowire === "byType") {
      const element = "element" in type ? type.element : type;
      return element.kind === "object" && !element.nameless
        ? [{ name, steps: [step], value: { kind: "by-type", type, at }, at }]
        : [];
    }
    const target = around.registry.find(name);
    const exists = target.registration ? !target.registration.bean.abstract : around.outside(target.name);
    if (!exists) return [];
    const owner = newOwner(self);
    const what = `The property '${name}', autowired by name,`;
    return [{ name, steps: [step], value: wireValue(around, owner, { kind: "ref", text: name, at }, type, what), at }];
  });
}

function callbackName(
  around: Wiring,
  callback: CallbackEntry | undefined,
  type: TypeDescription,
  { methods }: MembersDescription,
): string | undefined {
  if (!callback?.text) return undefined;
  const callable = methods.filter(({ parameters }) => parameters.every(({ optional, rest }) => optional || rest));
  const has = (name: string): boolean => callable.some((method) => method.name === name);
  if (callback.text === "(inferred)") return ["close", "shutdown"].find(has);
  const name = settled(around, callback);
  if (has(name)) return name;
  if (callback.optional) return undefined;
  methodsNamed(around, callback, methods, type.text);
  fail("unknown-method", callback.at, `${type.text}.${name} has parameters, but a callback is given no arguments.`);
}

function wireOverride(
  around: Wiring,
  entry: OverrideEntry,
  type: TypeDescription,
  members: MembersDescription,
): WiredOverride {
  const {
    name,
    returns,
    parameters,
    async = false,
  } = methodsNamed(around, entry.method, members.methods, type.text)[0]!;
  const { kind } = entry;
  const override = { kind, method: name, async, parameters: parameters.map((parameter) => parameter.name) };
  if (!entry.bean) {
    if (returns.kind !== "object")
      fail("type-mismatch", entry.method.at, `No bean can be found by the type ${returns.text}.`, "Add 'bean'.");
    return { ...override, bean: { kind: "by-type", type: returns, at: entry.method.at } };
  }
  const { at } = entry.bean;
  const target = beanNamed(around, { text: settled(around, entry.bean), at });
  const have = typeOfTarget(around, target);
  const wanted = kind === "lookup" ? returns : REPLACER;
  if (!fits(around, have, wanted)) {
    const need = kind === "lookup" ? `${name} returns ${wanted.text}` : "A replacer must implement MethodReplacer";
    fail("type-mismatch", at, `${need}, but the bean '${target.name}' is of type ${have.text}.`);
  }
  return { ...override, bean: { kind: "bean", name: target.name, at } };
}

/** An abstract class can be a bean if the file supplies all of its abstract methods. */
function refuseAbstractClass(around: Wiring, bean: BeanEntry, { methods }: MembersDescription): void {
  const { name, abstract } = classNamed(around, bean.class!);
  const supplied = (bean.overrides ?? []).map(({ method }) => method.text);
  const left = methods.find((method) => method.abstract && !supplied.includes(method.name));
  if (!abstract || (supplied.length > 0 && !left)) return;
  const fix = left && `Name a subclass, or supply '${left.name}' with a <lookup-method> or a <replaced-method>.`;
  fail("unknown-class", bean.class!.at, `The class ${name} is abstract.`, fix ?? "Name a subclass.");
}
