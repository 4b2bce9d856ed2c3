// An application's table: one row for each bean.
import { merged } from "../../runtime/core/merged.js";
import { FORMAT } from "../../runtime/core/table.js";
import { definedBeans } from "../graph/applications.js";
import { weavesOf } from "../graph/beans.js";
import type { Application, Bean, Injection, Listener, MemberRef, PropertyInjection, Weave } from "../graph/graph.js";
import { placeText } from "../model/place.js";
import { accessSymbol } from "../model/symbols.js";
import { outwardShapeOf } from "../model/fits.js";
import { keyOf, type TypeIndex } from "../model/type-index.js";
import type { TypeRef } from "../model/types.js";
import { chainsCode } from "./chains.js";
import {
  call,
  classCode,
  nameCode,
  rowsCode,
  some,
  symbolCode,
  type Code,
  type CodeObject,
  type Construct,
} from "./code.js";
import { block, tallList } from "./layout.js";
import type { Lowering } from "./lowerings.js";
import type { ModuleScope } from "./module-scope.js";
import { printCode } from "./print-code.js";
import type { SharedRows } from "./shared-rows.js";

export const memberCode = ({ name, owner }: MemberRef): Code =>
  name.startsWith("#") ? symbolCode(accessSymbol(owner, name)) : name;

/** Tables leave other packages unloaded, so a factory's class is named only if it is the project's. */
function projectClass(types: TypeIndex, type: TypeRef | undefined): Code {
  return type?.kind === "named" && types.get(type.key)?.source?.kind === "project" ? classCode(type.key) : undefined;
}

/** A class is tested with `instanceof`. A generic one, like an interface, is told by its key, and an abstract one by both. */
export function eventCode(types: TypeIndex, event: TypeRef): Code[] {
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
    genericTypes: some([...(bean.genericKeys ?? [])]),
    implements: some(bean.implements?.map(classCode) ?? []),
    args: some(suppliesCode(lower, bean.args)),
    properties: some(bean.properties.map((property) => propertyCode(lower, property))),
    init: some(bean.init.map(memberCode)),
    destroy: some(bean.destroy.map(memberCode)),
    scope: bean.scope === "singleton" ? undefined : bean.scope,
    proxy: bean.proxy ? (outwardShapeOf(types, bean.product ?? bean.type) ?? true) : undefined,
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

/** The `weave` of a row. Its chains go into functions of their own. */
function weavesCode(
  scope: ModuleScope,
  bean: Bean,
  weaves: readonly Weave[],
  introductions: Bean["introductions"],
): Code {
  // Introductions travel with chains, so an object that has only those gets an empty set.
  const needsCarrier = introductions.length > 0 && weaves.every(({ when }) => when);
  const all = needsCarrier ? [...weaves, { type: introductions[0]!.declaration.parent, chains: [] }] : weaves;
  const introduced = introductions.map(({ aspect, declaration, members }) => ({
    aspect: aspect.name,
    type: classCode(declaration.implementation.key),
    members,
  }));
  return some(
    all.map((weave) => ({
      when: weave.when && symbolCode(weave.when),
      introductions: some(introduced),
      ...chainsCode(scope, bean, weave),
    })),
  );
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

/** A bean's whole `Definition`, as an object or as a call of the function named `shortRow`. */
function rowCode(scope: ModuleScope, bean: Bean, shortRow: string): Code {
  const { weaves, introductions, template } = bean;
  const own = template ? { template } : definitionCode(scope.lower, bean);
  const weave = weavesCode(scope, bean, weaves, bean.product ? [] : introductions);
  const product = bean.product && {
    type: template ? undefined : projectClass(scope.types, bean.product),
    types: [...bean.productKeys],
    async: bean.productIsAsync,
    weave: weavesCode(scope, bean, bean.productWeaves, introductions),
  };
  const row = merged(own, { weave, product });
  const short = shortRowCode(row);
  return short ? call(nameCode(shortRow), ...short) : row;
}

/** A row as text, if it would mean the same in any file. Rows that are printed in one scope can be compared. */
export function portableRowText(scope: ModuleScope, bean: Bean): string | undefined {
  const row = rowCode(scope, bean, "row");
  return namesModule(row) ? undefined : printCode(scope, row);
}

const namesModule = (code: Code): boolean =>
  typeof code === "object" &&
  !!code &&
  ((code as Construct).$code === "module" || Object.values(code).some(namesModule));

/** The call of a function that lists a root's rows, with a slice of the lender's table for each run of shared ones. */
function withSharedRows(
  scope: ModuleScope,
  application: Application,
  shortRow: string,
  { lender, indexes }: SharedRows,
): Code {
  const parts: (Bean | [start: number, end: number])[] = [];
  for (const bean of definedBeans(application)) {
    const [index, last] = [indexes.get(bean), parts.at(-1)];
    if (Array.isArray(last) && last[1] === index) last[1]++;
    else parts.push(index === undefined ? bean : [index, index + 1]);
  }
  const shared = scope.localNames()(lender.root.name, "rows");
  const rows = parts.map((part) =>
    Array.isArray(part) ? `...${shared}.slice(${part.join(", ")})` : printCode(scope, rowCode(scope, part, shortRow)),
  );
  const table = `${scope.class(lender.root.key)}[${scope.symbol("weftly.table", "weftly", "table")}](${shortRow})`;
  const body = block([`const ${shared} = ${table}.beans;`, `return ${tallList("[", rows, "]")};`]);
  return call(nameCode(scope.function(`(${shortRow}) ${body}`, application.root.name, "beans")), nameCode(shortRow));
}

/** What a root's table method returns. `shortRow` names its parameter. */
export function tableCode(scope: ModuleScope, application: Application, shortRow: string, shared?: SharedRows): Code {
  const { beans, features, options } = application;
  const rowsOf = (listed: readonly Bean[]): Code =>
    listed.length > 0 ? rowsCode(listed.map((bean) => rowCode(scope, bean, shortRow))) : undefined;
  const isAdvised = (bean: Bean): boolean => weavesOf(bean).length + bean.introductions.length > 0;
  // Two parts may ask for the same feature.
  const distinct = new Map(features.map(scope.lower.feature).map((code) => [printCode(scope, code), code]));
  return {
    format: FORMAT,
    features: some([...distinct.values()]),
    ...options,
    beans: shared ? withSharedRows(scope, application, shortRow, shared) : rowsOf(definedBeans(application)),
    templates: rowsOf(beans.filter((bean) => bean.template && isAdvised(bean))),
  };
}
