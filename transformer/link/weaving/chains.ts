import { unadvisedSuperCall } from "../../messages/no-effect.js";
import type { Method, TypeDeclaration } from "../../model/declarations.js";
import { methodsOf, type Inherited } from "../../model/inherited.js";
import type { Bean, Chain, Step, WeavePlan } from "../../model/plan.js";
import { bodySymbol, classSymbol } from "../../model/symbols.js";
import { selfType, type TypeIndex } from "../../model/type-index.js";
import type { NamedType, TypeRef } from "../../model/types.js";
import { transactionAdviceSteps } from "../bean-files/tx.js";
import { overrideStep } from "../bean-files/values.js";
import { knownTypeOf } from "../beans/callbacks.js";
import type { ApplicationLinker } from "../linker.js";
import { transactionSteps } from "../transactions/steps.js";
import { adviceSteps } from "./advice-steps.js";
import { beanMethodStep, lookupStep } from "./container-steps.js";
import type { StepSource } from "./site.js";

/** A new kind of step gets a line here. */
const STEP_SOURCES: readonly StepSource[] = [
  beanMethodStep,
  adviceSteps,
  transactionSteps,
  transactionAdviceSteps,
  overrideStep,
  lookupStep,
];

const isRewritable = ({ member, declaration }: Inherited<Method>): boolean =>
  !!member.body && (declaration.origin === "project" || !!member.body.prepared);

function isJoinPoint(found: Inherited<Method>): boolean {
  const { member, declaration } = found;
  if (member.static || declaration.module === "weftly") return false;
  return !member.name.startsWith("#") || (member.annotations.length > 0 && isRewritable(found));
}

/** Advice that is attached from outside cannot see a call on `super`. `methods` has the nearest class first. */
function reportSuperCalls(
  { report }: ApplicationLinker,
  methods: readonly Inherited<Method>[],
  callee: Inherited<Method>,
  callers: readonly Inherited<Method>[],
): void {
  for (const caller of callers.filter(({ declaration }) => declaration.origin === "project")) {
    const above = methods
      .slice(methods.indexOf(caller))
      .filter(({ declaration }) => declaration !== caller.declaration);
    if (above.find(({ member }) => member.name === callee.member.name) !== callee) continue;
    const names = { caller: caller.member.name, callee: callee.member.name, type: callee.declaration.name };
    report(unadvisedSuperCall({ at: caller.member.at, ...names }));
  }
}

function chainsFor(linker: ApplicationLinker, bean: Bean, type: NamedType): Chain[] {
  const methods = methodsOf(linker.types, type);
  const chains: Chain[] = [];
  // For each name: the steps that already run around the overrides seen so far.
  const running = new Map<string, Set<string>>();
  for (const found of methods.filter(isJoinPoint)) {
    const { member, declaring, declaration } = found;
    const around = member.name.startsWith("#") ? undefined : running.get(member.name);
    const inPlace = isRewritable(found);
    const callers = methods.filter(
      ({ member: other }) => other.name !== member.name && other.body?.superCalls.includes(member.name),
    );
    // From outside, only the method that callers see can be replaced.
    if (around && !inPlace && callers.length === 0) continue;
    // A method that is only declared stands for whatever the object has under its name.
    const method = member.abstract ? { ...member, abstract: false } : member;
    const site = { bean, type, method, declaring, declaration };
    const all = STEP_SOURCES.flatMap((source): Step[] => source(linker, site)).sort((a, b) => a.order - b.order);
    if (!inPlace && all.length > 0) reportSuperCalls(linker, methods, found, callers);
    if (around && !inPlace) continue;
    running.set(member.name, new Set([...(around ?? []), ...all.map(({ id }) => id)]));
    const steps = around ? all.filter(({ id }) => !around.has(id)) : all;
    const direct = steps.length < all.length && callers.length > 0 ? all : undefined;
    if (steps.length > 0 || direct) chains.push({ method, declaring: declaration, inPlace, steps, direct });
  }
  return chains;
}

/** A generic class with the type arguments that it has as a `declared`: `MapStore<Order>` for `Store<Order>`. */
function asDeclared(types: TypeIndex, type: TypeDeclaration, declared: NamedType): NamedType {
  const self = selfType(type);
  const above = types.ancestors(self).find(({ key }) => key === declared.key)?.args ?? [];
  const given = (own: TypeRef): TypeRef | undefined =>
    declared.args[
      above.findIndex((arg) => arg.kind === "parameter" && own.kind === "parameter" && arg.name === own.name)
    ];
  return { ...self, args: self.args.map((own) => given(own) ?? own) };
}

/** The classes that a factory might return as `declared`, subclasses before their bases. */
export function possibleClasses(
  { model, types, application, isTest }: Pick<ApplicationLinker, "model" | "types" | "application" | "isTest">,
  declared: NamedType,
): NamedType[] {
  return model.files
    .filter((file) => file.path === application.root.at.file || !isTest(file.path))
    .flatMap((file) => file.classes.filter((key) => key !== declared.key && types.isSubtype(key, declared.key)))
    .flatMap((key) => (types.get(key)!.abstract ? [] : asDeclared(types, types.get(key)!, declared)))
    .sort((a, b) => types.superclasses(b).length - types.superclasses(a).length);
}

function weavesFor(
  linker: ApplicationLinker,
  bean: Bean,
  declared: TypeRef,
  exact: NamedType | undefined,
): WeavePlan[] {
  if (!exact && declared.kind === "intersection") {
    const parts = declared.members.filter((member) => member.kind === "named");
    const all = parts.flatMap((type) => chainsFor(linker, bean, type));
    const chains = all.filter(
      (chain) => chain.inPlace || all.find(({ method }) => method.name === chain.method.name) === chain,
    );
    return chains.length > 0 ? [{ type: parts[0]!, chains }] : [];
  }
  const certain = exact ?? (declared.kind === "named" ? declared : undefined);
  if (!certain) return [];
  const plans: WeavePlan[] = [];
  for (const type of exact ? [] : possibleClasses(linker, certain)) {
    const chains = chainsFor(linker, bean, type);
    // A library's class was emitted without a mark, so it is told by one of its rewritten bodies.
    const body = chains.find(({ inPlace, declaring }) => inPlace && declaring.key === type.key);
    const isOurs = linker.types.get(type.key)!.origin === "project";
    const when = isOurs ? classSymbol(type.key) : body && bodySymbol(type.key, body.method.name);
    if (when) plans.push({ type, when, chains });
  }
  plans.push({ type: certain, chains: chainsFor(linker, bean, certain) });
  // A class without advice needs a plan only to keep off that of a supertype.
  const advised = plans.filter(({ chains }) => chains.length > 0);
  return plans.filter((plan) => advised.some(({ type }) => linker.types.isSubtype(plan.type.key, type.key)));
}

/** Works out the chain of each of a bean's methods, and of its product's. */
export function weave(linker: ApplicationLinker, bean: Bean): void {
  const shape = bean.origin.kind === "method" ? bean.origin.method.shape : undefined;
  bean.weaves = weavesFor(linker, bean, shape ?? bean.type, bean.exact);
  if (!bean.product) return;
  const getObject = methodsOf(linker.types, knownTypeOf(bean) ?? (bean.type as NamedType)).find(
    ({ member }) => member.name === "getObject",
  );
  bean.productIsAsync = getObject?.member.result === "promise" || undefined;
  bean.productWeaves = weavesFor(linker, bean, bean.product, getObject?.member.body?.constructs);
}
