// An application's table: one row for each bean.
import { FORMAT } from "../../runtime/core/table.js";
import type { Application, Bean, Injection, Listener, MemberRef, PropertyInjection, Weave } from "../graph/graph.js";
import { placeText } from "../model/place.js";
import { accessSymbol } from "../model/symbols.js";
import { keyOf, type TypeIndex } from "../model/type-index.js";
import type { TypeRef } from "../model/types.js";
import { weaveLines } from "./chains.js";
import { classCode, some, symbolCode, type Code, type CodeObject } from "./code.js";
import type { Lowering } from "./lowerings.js";
import type { ModuleScope } from "./module-scope.js";
import { indent, printCode } from "./print-code.js";

const memberCode = ({ name, owner }: MemberRef): Code =>
  name.startsWith("#") ? symbolCode(accessSymbol(owner, name)) : name;

/** Tables leave other packages unloaded, so a factory's class is named only if it is the project's. */
function projectClass(types: TypeIndex, type: TypeRef | undefined): Code {
  return type?.kind === "named" && types.get(type.key)?.source?.kind === "project" ? classCode(type.key) : undefined;
}

/** A class is tested with `instanceof`. A generic one, like an interface, is told by its key, and an abstract one by both. */
function eventCode(types: TypeIndex, event: TypeRef): Code[] {
  const type = event.kind === "named" && event.args.length === 0 ? types.get(event.key) : undefined;
  if (!type?.source) return [keyOf(event)];
  return type.abstract ? [classCode(type.key), type.key] : [classCode(type.key)];
}

function originOf(types: TypeIndex, { origin, type, exact }: Bean): CodeObject {
  if (origin.kind === "class") return { type: classCode(exact!.key) };
  if (origin.kind !== "method")
    return {
      type: projectClass(types, type),
      provided: origin.kind === "provided" ? !origin.optional || "optional" : undefined,
    };
  const { owner, holder, declaring, method } = origin;
  const factory = {
    ...(owner ? { bean: owner.name } : { type: classCode(holder.key) }),
    method: memberCode({ name: method.name, owner: declaring.key }),
    async: method.result === "promise" || undefined,
    maybeAsync: method.result === "maybe" || undefined,
  };
  return { type: projectClass(types, type), factory };
}

function makerCode({ origin, scope, exact, args, init, template }: Bean): Code {
  if (origin.kind !== "class" || scope !== "prototype" || init.length > 0 || template) return undefined;
  return { $code: "maker", key: exact!.key, arity: args.length };
}

const suppliesCode = (lower: Lowering, injections: readonly Injection[]): Code[] =>
  injections.map(({ supply }) => lower.supply(supply));

function propertyCode(lower: Lowering, { member, method, optional, values, assignment }: PropertyInjection): Code {
  if (assignment) return lower.assignment(assignment);
  const args = suppliesCode(lower, values);
  return { member: memberCode(member), ...(method ? { args } : { value: args[0] }), optional: optional || undefined };
}

function listenerCode(lower: Lowering, listener: Listener): Code {
  const { member, order, returns } = listener;
  const events = listener.events.flatMap((event) => eventCode(lower.model.types, event));
  return { member: memberCode(member), events, order, returns, ...lower.listener(listener) };
}

/** What a call that registers a bean is given. The call has the name and the class, and each table the chains. */
export function registeredCode(lower: Lowering, bean: Bean): Code {
  const product = bean.product && { types: [...bean.productKeys], async: bean.productIsAsync };
  const args = suppliesCode(lower, bean.args);
  return {
    ...definitionCode(lower, bean),
    name: undefined,
    aliases: undefined,
    type: undefined,
    args,
    product,
    template: bean.template,
  };
}

/** A bean's `Definition`, but for its chains and its product. */
function definitionCode(lower: Lowering, bean: Bean): CodeObject {
  const { types } = lower.model;
  return {
    name: bean.name,
    aliases: some(bean.aliases),
    ...originOf(types, bean),
    types: some([...bean.keys]),
    implements: some(bean.implements?.map(classCode) ?? []),
    args: some(suppliesCode(lower, bean.args)),
    properties: some(bean.properties.map((property) => propertyCode(lower, property))),
    init: some(bean.init.map(memberCode)),
    destroy: some(bean.destroy.map(memberCode)),
    scope: bean.scope === "singleton" ? undefined : bean.scope,
    proxy: bean.proxy || undefined,
    maker: makerCode(bean),
    lazy: bean.lazy || undefined,
    primary: bean.primary || undefined,
    fallback: bean.fallback || undefined,
    autowireCandidate: bean.autowireCandidate && undefined,
    qualifiers: some(bean.qualifiers),
    order: bean.order,
    dependsOn: some(bean.dependsOn),
    uses: some([...new Set(bean.uses)]),
    when: some(lower.guards(bean.conditions)),
    listeners: some(bean.listeners.map((listener) => listenerCode(lower, listener))),
    annotations: some([
      ...new Set(bean.annotations.filter(({ origin }) => origin !== "foreign").map(({ key }) => key)),
    ]),
    at: placeText(bean.at),
    supplier: bean.supplier,
    abstract: bean.abstract || undefined,
    inner: bean.inner || undefined,
    disposes: bean.disposes,
    bare: bean.bare,
    ...lower.row(bean),
  };
}

/** Adds a property whose value takes several lines to the end of an object literal. */
function withProperty(object: readonly string[], name: string, value: readonly string[]): string[] {
  const opening = `${object.at(-1)!.replace(/ }$/, "")}, ${name}: ${value[0]}`;
  const lines = [...object.slice(0, -1), opening, ...value.slice(1)];
  return [...lines.slice(0, -1), `${lines.at(-1)} }`];
}

function withWeaves(
  scope: ModuleScope,
  object: string,
  weaves: readonly Weave[],
  introductions: Bean["introductions"],
): string[] {
  // Introductions travel with chains, so an object that has only those gets an empty set.
  const needsCarrier = introductions.length > 0 && weaves.every(({ when }) => when);
  const plans = needsCarrier ? [...weaves, { type: introductions[0]!.declaration.parent, chains: [] }] : weaves;
  if (plans.length === 0) return [object];
  return withProperty([object], "weave", [
    "[",
    ...indent(plans.flatMap((plan) => weaveLines(scope, plan, introductions))),
    "]",
  ]);
}

const isBlank = (rest: CodeObject): boolean => Object.values(rest).every((value) => value === undefined);

/** The arguments of `shortRow`, for a definition that has nothing more than it takes. */
function shortRowCode({ name, type, at, types, annotations, args, ...rest }: CodeObject): Code[] | undefined {
  if (!type || !types || !annotations || !isBlank(rest) || !(args === undefined || Array.isArray(args))) return;
  const parameters = ((args ?? []) as CodeObject[]).flatMap(({ name, type, ...rest }) =>
    isBlank(rest) ? [name, type] : [undefined],
  );
  if (parameters.some((part) => typeof part !== "string")) return undefined;
  const keys = (list: Code): Code => (Array.isArray(list) && list.length === 1 ? list[0] : list);
  return [name, type, at, keys(types), keys(annotations), ...parameters];
}

/** A bean's whole `Definition`, as the lines of an object literal, or as a call of the function named `shortRow`. */
function definitionLines(scope: ModuleScope, bean: Bean, shortRow: string): string[] {
  const { types } = scope;
  const own = bean.template ? { template: bean.template } : definitionCode(scope.lower, bean);
  const { weaves, introductions } = bean;
  const short = weaves.length + introductions.length === 0 && !bean.product && shortRowCode(own);
  if (short) return [`${shortRow}(${short.map((code) => printCode(scope, code)).join(", ")})`];
  const row = withWeaves(scope, printCode(scope, own), weaves, bean.product ? [] : introductions);
  if (!bean.product) return row;
  const type = bean.template ? undefined : projectClass(types, bean.product);
  const product = { type, types: [...bean.productKeys], async: bean.productIsAsync };
  return withProperty(row, "product", withWeaves(scope, printCode(scope, product), bean.productWeaves, introductions));
}

/** The lines of the object literal that a root's table method returns. `shortRow` names its parameter. */
export function tableLines(scope: ModuleScope, application: Application, shortRow: string): string[] {
  const { allowBeanDefinitionOverriding, allowCircularReferences } = application.options;
  const features = some([
    ...new Set(application.features.map((feature) => printCode(scope, scope.lower.feature(feature)))),
  ]);
  const settings = Object.entries({
    format: FORMAT,
    features: features && `[${features.join(", ")}]`,
    allowBeanDefinitionOverriding,
    allowCircularReferences,
  });
  const listOf = (name: string, beans: readonly Bean[]): string[] => {
    const rows = beans.flatMap((bean) => {
      const lines = definitionLines(scope, bean, shortRow);
      return [...lines.slice(0, -1), `${lines.at(-1)},`];
    });
    return rows.length > 0 ? [`${name}: [`, ...indent(rows), "],"] : [];
  };
  const isAdvised = (bean: Bean): boolean =>
    bean.weaves.length + bean.productWeaves.length + bean.introductions.length > 0;
  const beans = listOf(
    "beans",
    application.beans.filter(({ template }) => !template),
  );
  const templates = listOf(
    "templates",
    application.beans.filter((bean) => bean.template && isAdvised(bean)),
  );
  const head = settings.flatMap(([name, value]) => (value === undefined ? [] : `${name}: ${value},`));
  return ["{", ...indent([...head, ...beans, ...templates]), "}"];
}
