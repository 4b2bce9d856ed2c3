import { isAdvisable, weavesOf } from "../../graph/beans.js";
import type { Bean } from "../../graph/graph.js";
import { partsOfType } from "../../graph/possible-classes.js";
import { idleAnnotation, notAnAspect } from "../../messages/advice.js";
import type { Finding } from "../../messages/finding.js";
import { ADVICE } from "../../model/decorators.js";
import type { Decoration, Model } from "../../model/model.js";
import { selfType, type TypeIndex } from "../../model/type-index.js";
import type { TypeKey, TypeRef } from "../../model/types.js";
import { partsOf, referencesOf, stringsOf, useOf } from "../../model/values.js";
import type { Rule } from "../rule.js";
import { isInPattern } from "./unread-annotations.js";

const NEEDS_ASPECT = new Set([...ADVICE, "DeclareParents"]);
const SEEN_BY_POINTCUTS = new Set(["class", "method", "function-field"]);

function withBases(types: TypeIndex, list: readonly (TypeRef | undefined)[]): Set<TypeKey> {
  return new Set(
    list.flatMap((type) => (type?.kind === "named" ? types.superclasses(type) : [])).map(({ key }) => key),
  );
}

const typesOf = (bean: Bean): (TypeRef | undefined)[] => [
  bean.exact,
  bean.type,
  bean.product,
  ...weavesOf(bean).map(({ type }) => type),
];

/** Classes that are handed to something at run time, such as a proxy factory, which may read their annotations. */
function handedOver({ files, types }: Model): Set<TypeKey> {
  const args = files.flatMap(({ calls }) =>
    calls.filter(({ name }) => !name.startsWith("get")).flatMap((call) => call.args),
  );
  const named = referencesOf(...args.flatMap(({ value }) => partsOf(value))).map((key): TypeRef => ({
    kind: "named",
    key,
    args: [],
  }));
  return withBases(types, [...named, ...args.map(({ type }) => type)]);
}

/** Whether a rule, or a pattern for types such as `(@Sensitive *)`, reads the annotation outside beans too. */
function isReadAnywhere(all: readonly Decoration[], { use, target }: Decoration): boolean {
  const mention = new RegExp(`(?<![\\w$])${use.name.replaceAll("$", "\\$")}(?![\\w$])`);
  const texts = (pattern: RegExp): string[] =>
    all
      .filter((each) => each.use.origin === "weftly" && pattern.test(each.use.name))
      .flatMap((each) => stringsOf(...each.use.args.flatMap(partsOf)));
  if (texts(/^Declare(Error|Warning)$/).some((text) => mention.test(text))) return true;
  return target === "class" && isInPattern(use.name, texts(/^(Around|Before|After|Pointcut|Advisor)/));
}

/** Advice needs an aspect that is a bean, and an annotation needs a bean that can be advised. */
export const idleAnnotations: Rule = (model, { applications, rewrites, testFiles }) => {
  const { files, types } = model;
  const beans = [
    ...applications.flatMap((each) => each.beans),
    ...rewrites.flatMap(({ registers }) => registers ?? []),
  ];
  const managed = withBases(types, beans.flatMap(typesOf));
  const advisable = withBases(types, beans.filter((bean) => isAdvisable(types, bean)).flatMap(typesOf));
  const aspects = withBases(types, beans.filter(({ aspect }) => aspect).flatMap(typesOf));
  // What a factory returns is not always known: it may be any class of the declared type.
  const open = beans
    .flatMap(({ exact, type, product }) => [exact ? undefined : type, product])
    .flatMap((type) => partsOfType(types, type).map(({ key }) => key));
  const elsewhere = handedOver(model);
  const all = files.flatMap(({ decorations }) => decorations);
  // Without an application of its own, a project is a library, whose users decide what is a bean.
  const isClosed = applications.some(({ root }) => !testFiles.has(root.at.file));
  const reported = new Set<string>();
  const known = new Map<string, boolean>();

  const findingFor = (decoration: Decoration): Finding | undefined => {
    const { use, owner, target } = decoration;
    const type = types.get(owner);
    if (!type || elsewhere.has(owner) || !SEEN_BY_POINTCUTS.has(use.name === "DeclareParents" ? "method" : target))
      return undefined;
    const facts = { at: use.at, name: use.via?.name ?? use.name, type: type.name };
    if (use.origin === "weftly") {
      if (!NEEDS_ASPECT.has(use.name) || aspects.has(owner)) return undefined;
      const isMarked = types.superclasses(selfType(type)).some(({ key }) => useOf(types.get(key)!, "Aspect"));
      if (!isMarked && !type.abstract && (isClosed || managed.has(owner))) return notAnAspect(facts);
      return isClosed && !testFiles.has(type.at.file) ? idleAnnotation({ ...facts, isBean: false }) : undefined;
    }
    if (!isClosed || testFiles.has(type.at.file) || (target === "class" ? managed : advisable).has(owner))
      return undefined;
    // The parts of a composed annotation are judged by their own rules, and a @Bean may return a subclass.
    if (
      types.get(use.key)?.annotations.length ||
      (!managed.has(owner) && open.some((key) => types.isSubtype(owner, key)))
    )
      return undefined;
    const id = `${use.key} ${target === "class"}`;
    if (!known.has(id)) known.set(id, isReadAnywhere(all, decoration));
    return known.get(id) ? undefined : idleAnnotation({ ...facts, isBean: managed.has(owner) });
  };
  return files
    .flatMap(({ library, decorations }) => (library ? [] : decorations))
    .flatMap((decoration) => {
      const finding = reported.has(decoration.owner) ? undefined : findingFor(decoration);
      if (finding) reported.add(decoration.owner);
      return finding ?? [];
    });
};
