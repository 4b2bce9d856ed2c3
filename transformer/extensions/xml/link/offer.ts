// What `createXmlContext` and the readers are told of the classes that their call offers.
import {
  ANY,
  type ClassDescription,
  type MembersDescription,
  type TypeDescription,
} from "../../../../runtime/xml/descriptions.js";
import type { Compiled, TypeFacts } from "../../../../runtime/xml/load/offered.js";
import { pack } from "../../../../runtime/xml/load/packed.js";
import { knownTypeOf } from "../../../graph/beans.js";
import type { Bean, Injection } from "../../../graph/graph.js";
import { rootlessApplication } from "../../../link/application.js";
import { declaredTypes } from "../../../link/beans/bean-index.js";
import { linkCallbacks } from "../../../link/beans/callbacks.js";
import { newBean } from "../../../link/beans/define.js";
import { addDeclaredKeys, declaredKeys } from "../../../link/beans/keys.js";
import type { Rewriter } from "../../../link/calls/rewrites.js";
import { inject } from "../../../link/injection/inject.js";
import { linkerFor, type Linker } from "../../../link/linker.js";
import type { TypeDeclaration } from "../../../model/declarations.js";
import { allMembersOf, methodsOf } from "../../../model/inherited.js";
import { fullName } from "../../../model/type-index.js";
import type { TypeRef } from "../../../model/types.js";
import { option, referencesOf, useOf } from "../../../model/values.js";
import { defaultsLookedUp, defaultsWantedBy } from "../../config/default-beans.js";
import { beanFilesOf } from "../bean-files.js";
import { classesNotListed } from "../messages.js";
import { offeredBean, offersClasses } from "./offered-beans.js";

/** How far from an offered class the types of other packages are followed. The project's own always are. */
const MAX_DISTANCE = 2;

/** A type and those that it is made of. */
function partsOf(type: TypeDescription): TypeDescription[] {
  if ("members" in type) return type.members.flatMap(partsOf);
  if (type.kind === "class") return partsOf(type.instance);
  return "element" in type ? [...partsOf(type.element), ...("keys" in type ? partsOf(type.keys) : [])] : [type];
}

function typesIn({ fields, methods, product, others }: MembersDescription): TypeDescription[] {
  const signatures = methods.flatMap(({ parameters, returns }) => [returns, ...parameters.map(({ type }) => type)]);
  return [...fields.map(({ type }) => type), ...signatures, product ?? ANY, others ?? ANY].flatMap(partsOf);
}

/** The types of the objects that a file can get from an object's members. */
function typesHeldBy({ fields, methods, product = ANY, others = ANY }: MembersDescription): TypeDescription[] {
  const types = [...fields.map(({ type }) => type), ...methods.map(({ returns }) => returns), product, others];
  return types.filter(({ kind }) => kind !== "class").flatMap(partsOf);
}

/** `void` and `symbol`, whose members are of no use to a file. */
const isOpaque = (ref: TypeRef): boolean =>
  ref.kind === "primitive" || (ref.kind === "intersection" && ref.members.some(isOpaque));

/** The types of a class's constructors and static members. */
function typesAround({ constructors, statics }: ClassDescription): TypeDescription[] {
  return [...constructors.flat().flatMap(({ type }) => partsOf(type)), ...typesIn(statics)];
}

function factsOf(linker: Linker, offered: readonly ClassDescription[]): [TypeDescription, TypeFacts][] {
  const { types } = linker;
  const { classes } = beanFilesOf(linker);
  type Origin = TypeDeclaration["origin"] | undefined;
  const found = new Map<string, { type: TypeDescription; distance: number; origin: Origin }>();
  const reach = (type: TypeDescription, distance: number, from: Origin): void => {
    if (found.has(type.key) || (distance > 0 && type.kind !== "object")) return;
    const ref = classes.refOf(type);
    const declaration = types.of(ref);
    // An object literal's type, or a `Partial<T>`, belongs to whoever wrote it.
    const isBorrowed = !declaration || (declaration.kind === "alias" && declaration.origin === "global");
    found.set(type.key, { type, distance, origin: isBorrowed ? from : declaration.origin });
  };
  for (const { instance } of offered) reach(instance, 0, undefined);
  for (const each of offered) for (const type of typesAround(each)) reach(type, 1, types.get(each.key)?.origin);

  const held = new Set(
    offered.flatMap(({ instance, statics }) => [instance, ...typesHeldBy(statics)]).map(({ key }) => key),
  );
  const described = new Map<string, MembersDescription>();
  for (const { type, distance, origin } of found.values()) {
    const isOwn = origin === "project" || origin === "library";
    const isNear = distance <= (isOwn ? 8 : MAX_DISTANCE) && (origin !== "global" || distance === 0);
    const members = isNear && !isOpaque(classes.refOf(type)) ? classes.members(type) : undefined;
    if (!members || !(isOwn || members.plain || distance <= 1)) continue;
    // Of a package's type that is only ever asked for, a file can use no member, unless a <map> can fill it.
    if (!isOwn && !members.plain && !members.converted && !held.has(type.key)) continue;
    described.set(type.key, members);
    for (const { key } of typesHeldBy(members)) held.add(key);
    // Options nest deeper than classes lead to each other, so a step from them counts half.
    const nested = members.plain ? typesIn({ ...members, methods: [] }) : [];
    for (const next of nested) reach(next, distance + 0.5, origin);
    for (const next of typesIn(members)) reach(next, distance + 1, origin);
  }
  const all = [...found.values()].map(({ type }) => type);
  return all.flatMap((type): [TypeDescription, TypeFacts][] => {
    const members = described.get(type.key);
    if (!members) return [];
    const declared = declaredKeys(types, classes.refOf(type));
    const fits = [
      ...new Set([type.key, ...declared, ...all.filter((wanted) => classes.fits(type, wanted)).map(({ key }) => key)]),
    ];
    return [[type, { key: type.key, fits, members }]];
  });
}

/** The first decorator of a class that only weaving can honour, or that only the build can follow. */
function needsOf({ model, types }: Linker, bean: Bean): Pick<Compiled, "needsWeaving" | "needsBuild"> {
  const type = knownTypeOf(bean);
  const uses = [
    ...bean.annotations,
    ...(type ? methodsOf(types, type).flatMap(({ member }) => member.annotations) : []),
  ];
  const names = uses.filter(({ origin }) => origin === "weftly").map(({ name }) => name);
  return {
    needsWeaving: names.find((name) => model.decorators.rules[name]?.weaves),
    needsBuild: names.find((name) =>
      /^(Bean|Import|ImportResource|ComponentScan|Aspect|Advisor|ConfigurationProperties|PropertySource)$/.test(name),
    ),
  };
}

/** Whether `@Resource` finds a name, or a qualifier a whole collection, depends on files that only the run will see. */
function leaveNamesOpen({ types }: Linker, bean: Bean): void {
  const type = knownTypeOf(bean);
  const members = allMembersOf(types, type);
  const open = (injection: Injection, isResource = false): Injection => {
    const { kind, deferred, name, qualifier, supply } = injection;
    const meant = kind === "many" && !deferred ? qualifier : undefined;
    if (meant === undefined && (!isResource || deferred || kind === "value")) return injection;
    return {
      ...injection,
      supply: { kind: "xml-named-or", name: meant ?? name, isQualifier: meant !== undefined, of: supply },
    };
  };
  bean.args = bean.args.map((arg) => open(arg));
  bean.properties = bean.properties.map((property) => {
    const member = members.find(({ name }) => name === property.member.name);
    const isResource = !!member && useOf(member, "Resource")?.args.length === 0;
    return { ...property, values: property.values.map((value) => open(value, isResource)) };
  });
}

export const classOffer: Rewriter = (linker, applications) => (call) => {
  if (!offersClasses(call)) return undefined;
  const { model, types, report } = linker;
  const { classes } = beanFilesOf(linker);
  const listed = option(call.args[1]!.value, "classes");
  const keys = referencesOf(listed);
  const offered = keys.flatMap((key) => classes.describeClass(key) ?? []);
  if (listed?.kind !== "array" || offered.length < listed.items.length) {
    const unknown = listed?.kind === "array" ? listed.items.find((item) => item.kind === "dynamic")?.text : undefined;
    report(classesNotListed({ at: call.args[1]!.at, unknown }));
    return undefined;
  }
  const facts = factsOf(linker, offered);

  const application = applications[0] ?? rootlessApplication(linker, call.at);
  const beans = facts.flatMap(([description, each]): Bean[] => {
    const type = classes.refOf(description);
    const declaration = types.of(type);
    if (declaration?.kind !== "class") return [];
    const origin = { kind: "other", description: call.name } as const;
    const bean = keys.includes(declaration.key)
      ? offeredBean(model, call, declaration)
      : newBean(model, { name: each.key, origin, at: call.at, type, template: each.key });
    // Parameters that a file fills may be of types that could never be injected, so nothing is reported here.
    const within = linkerFor({ ...linker, report: () => {} }, application);
    addDeclaredKeys(types, bean);
    inject(within, bean);
    leaveNamesOpen(linker, bean);
    linkCallbacks(within, bean);
    bean.productIsAsync = each.members?.methods.find(({ name }) => name === "getObject")?.async;
    const wants = defaultsWantedBy(types, bean);
    bean.facts.offered = { key: each.key, wants: wants.length > 0 ? wants : undefined, ...needsOf(linker, bean) };
    return [bean];
  });
  const ancestors = facts
    .flatMap(([type]) => declaredTypes(types, classes.refOf(type)))
    .flatMap(({ key }) => types.get(key) ?? []);
  const names = [...new Set<TypeDeclaration>(ancestors)].map((type) => [fullName(type), type.key]);
  const mentioned = [...offered.flatMap(typesAround), ...facts.flatMap(([, { members }]) => typesIn(members!))];
  const enums = [...new Map(mentioned.map((type) => [type.key, type])).values()].flatMap((type) => {
    const declaration = type.kind === "scalar" ? types.get(type.key) : undefined;
    return declaration?.kind === "enum" ? [[fullName(declaration), type]] : [];
  });
  const wants = defaultsLookedUp(linker);
  const offer = pack({ classes: offered, types: facts.map(([, each]) => each), names, enums, wants });
  return { call, append: { kind: "xml-offer", file: call.at.file, offer }, offers: beans };
};
