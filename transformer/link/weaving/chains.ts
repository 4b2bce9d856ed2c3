import { merged } from "../../../runtime/core/merged.js";
import { knownTypeOf, productAnnotationsOf } from "../../graph/beans.js";
import type { Bean, Chain, Step, Weave } from "../../graph/graph.js";
import { partsOfType, possibleClasses } from "../../graph/possible-classes.js";
import { unadvisedSuperCall } from "../../messages/no-effect.js";
import type { AnnotationUse, Body, Method, SuperUse, TypeDeclaration } from "../../model/declarations.js";
import { declaringFor } from "../../model/inherited-annotations.js";
import { holdersOf, methodNamed, methodsIn, methodsOf, type Inherited } from "../../model/inherited.js";
import { alternativesOf, copiedInto } from "../../model/lineages.js";
import { bodySymbol, classSymbol } from "../../model/symbols.js";
import { selfType, type TypeIndex } from "../../model/type-index.js";
import type { NamedType, TypeRef } from "../../model/types.js";
import type { ApplicationLinker } from "../linker.js";
import { adviceSteps } from "./advice-steps.js";
import { beanMethodSteps, lookupSteps } from "./container-steps.js";
import type { Site } from "./site.js";

/** The linking of one application's chains. */
interface Weaver extends ApplicationLinker {
  readonly stepsAt: (site: Site) => Step[];
}

const isRewritable = ({ member, declaration }: Inherited<Method>): boolean =>
  !!member.body && (declaration.origin === "project" || !!member.body.prepared);

function isJoinPoint(found: Inherited<Method>): boolean {
  const { member, declaration } = found;
  if (member.static || declaration.module === "weftly") return false;
  return !member.name.startsWith("#") || (member.annotations.length > 0 && isRewritable(found));
}

/** Where members reach a method on `super` although they do not override it, and the class that they start from. */
function superUsesOf(types: TypeIndex, type: NamedType): (SuperUse & { readonly holder: TypeDeclaration })[] {
  return types.lineage(type).flatMap((holder) => holder.members?.superUses?.map((use) => ({ ...use, holder })) ?? []);
}

/** Advice that is attached from outside cannot see a call on `super`. */
function reportSuperUses({ types, report }: ApplicationLinker, type: NamedType, callee: Inherited<Method>): void {
  const classes = types.superclasses(type).map(({ key }) => key);
  const named = methodsOf(types, type).filter(({ member }) => member.name === callee.member.name);
  for (const { name, from, at, holder } of superUsesOf(types, type)) {
    if (name !== callee.member.name || holder.origin !== "project") continue;
    const reached = named.find(({ declaring }) => classes.indexOf(declaring.key) > classes.indexOf(holder.key));
    if (reached?.member === callee.member)
      report(unadvisedSuperCall({ at, caller: from, callee: name, type: callee.declaration.name }));
  }
}

/** The chains of the methods that `holders` declare, where each of those overrides the ones after it. */
function chainsAlong(linker: Weaver, bean: Bean, type: NamedType, holders: readonly NamedType[]): Chain[] {
  const isFactory = linker.types.isSubtype(type.key, "weftly#FactoryBean");
  const given = isFactory ? [] : productAnnotationsOf(bean);
  bean.classes.push(...holders.map(({ key }) => key).filter((key) => !bean.classes.includes(key)));
  const onSuper = new Set(superUsesOf(linker.types, type).map(({ name }) => name));
  const chains: Chain[] = [];
  // For each name: the steps that already run around the overrides seen so far.
  const running = new Map<string, Set<string>>();
  for (const found of methodsIn(linker.types, holders).filter(isJoinPoint)) {
    const { member, declaration } = found;
    const around = member.name.startsWith("#") ? undefined : running.get(member.name);
    const inPlace = isRewritable(found);
    const isOnSuper = onSuper.has(member.name);
    // From outside, only the method that callers see can be replaced.
    if (around && !inPlace && !isOnSuper) continue;
    // A method that is only declared stands for whatever the object has under its name.
    const method = member.abstract ? { ...member, abstract: false } : member;
    const declaring = declaringFor(linker.types, type, found.declaring, method, given);
    const site = { bean, type, method, declaring, declaration };
    const all = linker.stepsAt(site).sort((a, b) => a.order - b.order);
    if (!inPlace && isOnSuper && all.length > 0) reportSuperUses(linker, type, found);
    if (around && !inPlace) continue;
    running.set(member.name, new Set([...(around ?? []), ...all.map(({ id }) => id)]));
    const steps = around ? all.filter(({ id }) => !around.has(id)) : all;
    const direct = steps.length < all.length && isOnSuper ? all : undefined;
    if (steps.length > 0 || direct) chains.push({ method, declaring: declaration, inPlace, steps, direct });
  }
  return chains;
}

function chainsFor(linker: Weaver, bean: Bean, type: NamedType, holders = holdersOf(linker.types, type)): Chain[] {
  const own = chainsAlong(linker, bean, type, holders);
  // A copy takes the place of a method of its name, so its chain must be complete by itself.
  const copied = chainsAlong(linker, bean, type, copiedInto(linker.types, type));
  return [
    ...own,
    ...copied.filter(({ inPlace, method }) => inPlace || !own.some((chain) => chain.method.name === method.name)),
  ];
}

/** The chains for an object that is only known to be of these types. Of two methods with one name, the first counts. */
function chainsForAny(linker: Weaver, bean: Bean, parts: readonly NamedType[]): Chain[] {
  const all = parts.flatMap((type) => chainsFor(linker, bean, type));
  if (parts.length === 1) return all;
  const slotOf = ({ inPlace, declaring, method }: Chain): string => `${inPlace && declaring.key} ${method.name}`;
  return all.filter((chain) => all.find((other) => slotOf(other) === slotOf(chain)) === chain);
}

function weavesFor(linker: Weaver, bean: Bean, declared: TypeRef, exact: NamedType | undefined, body?: Body): Weave[] {
  const { types } = linker;
  const parts = exact ? [exact] : partsOfType(types, declared);
  const possible = exact ? [] : possibleClasses(linker.model, linker.application, linker.testFiles, parts);
  // A factory may construct a class that has the shape of its return type without declaring it.
  const isListed = (key: string): boolean => [...parts, ...possible].some((type) => type.key === key);
  const undeclared = (body?.mayConstruct ?? []).filter((key) => !isListed(key) && types.get(key)?.members);
  const plans: Weave[] = [];
  for (const type of [...possible, ...[...new Set(undeclared)].map((key) => selfType(types.get(key)!))]) {
    const chains = chainsFor(linker, bean, type);
    // A library's class was emitted without a mark, so it is told by one of its rewritten bodies.
    const rewritten = chains.find(({ inPlace, declaring }) => inPlace && declaring.key === type.key);
    const isOurs = types.get(type.key)!.origin === "project";
    const when = isOurs ? classSymbol(type.key) : rewritten && bodySymbol(type.key, rewritten.method.name);
    if (when) plans.push({ type, when, chains });
  }
  for (const type of parts) {
    for (const { holders, telltale: base } of alternativesOf(types, type))
      plans.push({ type, when: classSymbol(base), base, chains: chainsFor(linker, bean, type, holders) });
  }
  const lastResort = { type: parts[0]!, chains: chainsForAny(linker, bean, parts) };
  if (lastResort.chains.length > 0) return [...plans, lastResort];
  // A class without advice needs a plan only to keep off that of a supertype.
  const advised = plans.filter(({ chains }) => chains.length > 0);
  return plans.filter((plan) => advised.some(({ type }) => types.isSubtype(plan.type.key, type.key)));
}

const INJECTION_MARK = /^weftly#(Autowired|Resource|Value|Qualifier|Lazy)$/;

/**
 * Spring injects into the raw object, so advice never sees the container's calls of setters. But an annotation must
 * take effect, so a setter that has one, or a step such as a transaction, keeps its chain.
 */
function plainSettersOf({ types }: Weaver, { type, chains }: Weave): string[] {
  const isInjection = ({ key }: AnnotationUse): boolean => INJECTION_MARK.test(key);
  const setters = chains.filter(
    ({ method }) => /^set\p{Lu}/u.test(method.name) || method.annotations.some(isInjection),
  );
  const isPlain = (name: string): boolean =>
    methodsOf(types, type).every(({ member }) => member.name !== name || member.annotations.every(isInjection)) &&
    chains.every(({ method, steps }) => method.name !== name || steps.every(({ kind }) => kind === "advice"));
  return [...new Set(setters.map(({ method }) => method.name))].filter(isPlain);
}

function weave(linker: Weaver, bean: Bean): void {
  const factory = bean.origin.kind === "method" ? bean.origin.method : undefined;
  const shape = factory?.shape;
  bean.weaves = weavesFor(linker, bean, shape ?? bean.type, bean.exact, factory?.body).map((each) =>
    merged(each, { setters: plainSettersOf(linker, each) }),
  );
  if (!bean.product) return;
  const getObject = methodNamed(linker.types, knownTypeOf(bean) ?? (bean.type as NamedType), "getObject")?.member;
  bean.productIsAsync = getObject?.result === "promise" || undefined;
  const product = (partsOfType(linker.types, bean.product).length === 0 && getObject?.shape) || bean.product;
  bean.productWeaves = weavesFor(linker, bean, product, getObject?.body?.constructs, getObject?.body);
}

/** Gives the function that works out the chain of each of a bean's methods, and of its product's. */
export function weaverOf(linker: ApplicationLinker): (bean: Bean) => void {
  const all = [beanMethodSteps, adviceSteps, ...linker.hooks.flatMap(({ steps }) => steps ?? []), lookupSteps];
  const sources = all.map((source) => source(linker));
  const weaver: Weaver = { ...linker, stepsAt: (site) => sources.flatMap((source) => source(site)) };
  return (bean) => weave(weaver, bean);
}
