// Annotations that take effect, but on less than they seem to cover.
import { beanAsMatched, chainsOf, isAdvisable, productAnnotationsOf } from "../../graph/beans.js";
import type { Bean, Chain } from "../../graph/graph.js";
import { visibleBeans } from "../../graph/applications.js";
import { droppedAnnotation, factoryOnly, inheritedMethodsMissed } from "../../messages/annotations.js";
import type { Finding } from "../../messages/finding.js";
import type { Advice, Shadow } from "../../model/advice.js";
import { isCompiled, type AnnotationUse, type Method } from "../../model/declarations.js";
import { wrapsMethods } from "../../model/decorators.js";
import { classAnnotation, isAsyncOperation, isPublicOperation } from "../../model/governing-annotations.js";
import { declaringFor, overriddenBy } from "../../model/inherited-annotations.js";
import { methodsOf, nearestOnly, type Inherited } from "../../model/inherited.js";
import type { Model } from "../../model/model.js";
import type { TypeIndex } from "../../model/type-index.js";
import type { NamedType } from "../../model/types.js";
import { useOf } from "../../model/values.js";
import { matcherOf } from "../../pointcut/advice-matcher.js";
import { forEachApplication, type Rule } from "../rule.js";

/** Whether some advice that does not select a method would, if the method or its class had one more annotation. */
type WouldSelect = (shadow: Shadow, use: AnnotationUse, on: "method" | "class") => boolean;

function wouldSelectAmong(types: TypeIndex, advice: readonly Advice[]): WouldSelect {
  return (shadow, use, on) => {
    const { method, declaring } = shadow;
    const marked =
      on === "method"
        ? { ...shadow, method: { ...method, annotations: [...method.annotations, use] } }
        : { ...shadow, declaring: { ...declaring, added: [...(declaring.added ?? []), use] } };
    return advice
      .filter(({ reads }) => reads.some(({ key }) => key === use.key))
      .map((each) => matcherOf(types, each))
      .some(({ match }) => !match(shadow) && match(marked));
  };
}

const usersOf = (holder: { annotations: readonly AnnotationUse[] } | undefined): AnnotationUse[] =>
  holder?.annotations.filter(({ origin }) => origin === "user") ?? [];

function droppedBy(types: TypeIndex, wouldSelect: WouldSelect, shadow: Shadow): Finding[] {
  const { method, declaring } = shadow;
  const overridden = overriddenBy(types, declaring, method);
  if (overridden.length === 0) return [];
  const bases = types.lineage(declaring).slice(1);
  const holders = bases.filter(({ members }) => members?.methods.some((each) => overridden.includes(each)));
  const use =
    overridden.flatMap(usersOf).find((each) => wouldSelect(shadow, each, "method")) ??
    holders.flatMap(usersOf).find((each) => wouldSelect(shadow, each, "class"));
  if (!use) return [];
  const on = overridden.some(({ annotations }) => annotations.includes(use)) ? "method" : "class";
  const type = types.get(declaring.key)!.name;
  return [
    droppedAnnotation({ at: method.at, name: use.via?.name ?? use.name, type, method: method.name, on, from: use.at }),
  ];
}

function reachOf(model: Model, wouldSelect: WouldSelect, bean: Bean, type: NamedType): Finding[] {
  const { types, decorators } = model;
  if (types.ancestors(type).length === 1) return [];
  const lineage = types.lineage(type);
  const about = beanAsMatched(types, bean, type);
  const shadowOf = ({ member, declaring }: Inherited<Method>): Shadow => ({
    method: member,
    declaring: declaringFor(types, type, declaring, member, productAnnotationsOf(bean)),
    bean: about,
  });
  const methods = nearestOnly(methodsOf(types, type)).filter(
    ({ member, declaration }) => !member.static && !member.abstract && isCompiled(declaration),
  );
  const isMissed = (use: AnnotationUse, found: Inherited<Method>): boolean => {
    const shadow = shadowOf(found);
    if (use.origin === "user") return isPublicOperation(found.member) && wouldSelect(shadow, use, "class");
    const hasStep = ({ method, steps }: Chain): boolean =>
      method.name === found.member.name && steps.some((step) => step.kind !== "advice" && step.use?.key === use.key);
    const seen = chainsOf(bean).filter(({ declaring }) => declaring.key === type.key);
    const reachesAny = seen.some(
      (chain) =>
        !isAsyncOperation(chain.method) && chain.steps.some((step) => step.kind !== "advice" && step.use === use),
    );
    const isSuited = reachesAny ? isPublicOperation(found.member) : isAsyncOperation(found.member);
    return isSuited && !classAnnotation(types, shadow.declaring, use.name) && !chainsOf(bean).some(hasStep);
  };
  const missed = lineage.flatMap((holder, index) =>
    holder.annotations
      .filter((use) => holder.origin === "project" && (use.origin === "user" || wrapsMethods(decorators, use)))
      .flatMap((use) => {
        const names = methods
          .filter((found) => lineage.indexOf(found.declaration) > index && isMissed(use, found))
          .map(({ member, declaration }) => `${declaration.name}.${member.name}`);
        if (names.length === 0) return [];
        return inheritedMethodsMissed({
          at: use.at,
          name: use.via?.name ?? use.name,
          type: holder.name,
          methods: names,
          isOurs: use.origin === "weftly" && !use.via,
        });
      }),
  );
  const own = methods.filter(({ declaration }) => declaration.origin === "project");
  return [...missed, ...own.flatMap((found) => droppedBy(types, wouldSelect, shadowOf(found)))];
}

/** An override does not inherit an annotation, and a class's annotation does not reach the methods that it inherits. */
export const annotationsAndInheritance = forEachApplication((model, application, { testFiles }) => {
  const { types } = model;
  const advice = visibleBeans(application).flatMap(({ aspect }) => aspect?.advice ?? []);
  const wouldSelect = wouldSelectAmong(types, advice);
  return application.beans
    .filter((bean) => isAdvisable(types, bean))
    .flatMap((bean) => {
      const possible = new Map(
        [bean.exact ?? [], bean.weaves.map(({ type }) => type)].flat().map((type) => [type.key, type]),
      );
      return [...possible.values()].flatMap((type) => reachOf(model, wouldSelect, bean, type));
    })
    .filter(({ at }) => !testFiles.has(at.file));
});

/** An annotation on a `@Bean` method wraps the one call that makes the bean, and not the bean's own methods. */
export const annotatedFactories: Rule = ({ ownClasses, types, decorators }, { beans }) => {
  const chains = beans.flatMap(chainsOf).filter(({ method }) => useOf(method, "Bean"));
  const isAdvisedFor = (method: Method, use: AnnotationUse): boolean =>
    !types.get(use.key)?.isLookedUp &&
    chains.some(
      (chain) =>
        chain.method === method &&
        chain.steps.some(
          (step) => step.kind === "advice" && step.selectedBy.some(({ key, on }) => key === use.key && on === "method"),
        ),
    );
  return ownClasses
    .flatMap(({ members }) => members?.methods ?? [])
    .filter((method) => useOf(method, "Bean"))
    .flatMap((method) =>
      method.annotations
        .filter((use) =>
          wrapsMethods(decorators, use)
            ? !decorators.rules[use.name]!.suitsFactories
            : use.origin === "user" && isAdvisedFor(method, use),
        )
        .map(({ at, name, via }) => factoryOnly({ at, name: via?.name ?? name, method: method.name })),
    );
};
