// What `createXmlContext` and the readers are told of the classes that their call offers.
import type { MembersDescription, TypeDescription } from "../../../runtime/xml/descriptions.js";
import type { Compiled, TypeFacts } from "../../../runtime/xml/load/offered.js";
import { classesNotListed } from "../../messages/xml.js";
import type { TypeDeclaration } from "../../model/declarations.js";
import { DECORATORS } from "../../model/decorators.js";
import { methodsOf } from "../../model/inherited.js";
import type { Application, Bean } from "../../model/plan.js";
import { fullName } from "../../model/type-index.js";
import { option, referencesOf } from "../../model/values.js";
import { declaredTypes, indexBeans } from "../beans/bean-index.js";
import { knownTypeOf, linkCallbacks } from "../beans/callbacks.js";
import { newBean } from "../beans/define.js";
import { addDeclaredKeys, declaredKeys } from "../beans/keys.js";
import type { Rewriter } from "../calls/rewrites.js";
import { rootLocationCode } from "../config/root-location.js";
import { inject } from "../injection/inject.js";
import type { Linker } from "../linker.js";
import { dataCode } from "./codes.js";
import { offeredBean, offersClasses } from "./offered-beans.js";

/** How far from an offered class the types of other packages are followed. The project's own always are. */
const MAX_DISTANCE = 2;

function objectsIn(type: TypeDescription): TypeDescription[] {
  if ("members" in type) return type.members.flatMap(objectsIn);
  return "element" in type ? objectsIn(type.element) : type.kind === "object" ? [type] : [];
}

function typesIn({ fields, methods, product }: MembersDescription): TypeDescription[] {
  const signatures = methods.flatMap(({ parameters, returns }) => [returns, ...parameters.map(({ type }) => type)]);
  return [...fields.map(({ type }) => type), ...signatures, ...(product ? [product] : [])].flatMap(objectsIn);
}

function factsOf(
  { model, types }: Linker,
  instances: readonly TypeDescription[],
  near: readonly TypeDescription[],
): [TypeDescription, TypeFacts][] {
  const { classes } = model.beanFiles;
  const found = new Map<string, { type: TypeDescription; distance: number }>([
    ...near.map((type) => [type.key, { type, distance: 1 }] as const),
    ...instances.map((type) => [type.key, { type, distance: 0 }] as const),
  ]);
  const described = new Map<string, MembersDescription | undefined>();
  for (const { type, distance } of found.values()) {
    const ref = classes.refOf(type);
    const origin = ref.kind === "named" ? types.get(ref.key)?.origin : undefined;
    const members =
      distance <= (origin === "project" ? 8 : MAX_DISTANCE) && (origin !== "global" || distance === 0)
        ? classes.members(type)
        : undefined;
    if (
      !members ||
      !(distance === 0 || origin === "project" || members.plain || (distance === 1 && origin === "package"))
    )
      continue;
    described.set(type.key, members);
    for (const next of typesIn(members))
      if (!found.has(next.key)) found.set(next.key, { type: next, distance: distance + 1 });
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
function needsOf({ types }: Linker, bean: Bean): Pick<Compiled, "needsWeaving" | "needsBuild"> {
  const type = knownTypeOf(bean);
  const uses = [
    ...bean.annotations,
    ...(type ? methodsOf(types, type).flatMap(({ member }) => member.annotations) : []),
  ];
  const names = uses.filter(({ origin }) => origin === "weftly").map(({ name }) => name);
  return {
    needsWeaving: names.find((name) => DECORATORS[name]?.weaves),
    needsBuild: names.find((name) =>
      /^(Bean|Import|ImportResource|ComponentScan|Aspect|Advisor|ConfigurationProperties|PropertySource)$/.test(name),
    ),
  };
}

export const classOffer: Rewriter = (linker, call, applications) => {
  if (!offersClasses(call)) return undefined;
  const { model, types, report } = linker;
  const { classes } = model.beanFiles;
  const listed = option(call.args[1]!.value, "classes");
  const keys = referencesOf(listed);
  const offered = keys.flatMap((key) => classes.describeClass(key) ?? []);
  if (listed?.kind !== "array" || offered.length < listed.items.length) {
    report(classesNotListed({ at: call.args[1]!.at }));
    return undefined;
  }
  const near = offered.flatMap(({ constructors, statics }) => [
    ...constructors.flat().flatMap(({ type }) => objectsIn(type)),
    ...typesIn(statics),
  ]);
  const facts = factsOf(
    linker,
    offered.map(({ instance }) => instance),
    near,
  );

  // A context need not have a root.
  const application =
    applications[0] ?? ({ beans: [], features: [], ...indexBeans(types, []) } as object as Application);
  const beans = facts.flatMap(([description, each]): Bean[] => {
    const type = classes.refOf(description);
    const declaration = type.kind === "named" ? types.get(type.key) : undefined;
    if (declaration?.kind !== "class") return [];
    const made = newBean(types, {
      name: each.key,
      origin: { kind: "other", label: call.name },
      at: call.at,
      type,
      template: each.key,
    });
    const bean = keys.includes(declaration.key) ? offeredBean(types, call, declaration) : made;
    // Parameters that a file fills may be of types that could never be injected, so nothing is reported here.
    const within = { ...linker, application, report: () => {} };
    addDeclaredKeys(types, bean);
    inject(within, bean);
    linkCallbacks(within, bean);
    bean.productIsAsync = each.members?.methods.find(({ name }) => name === "getObject")?.async;
    bean.extra = { ...bean.extra, key: each.key, ...needsOf(linker, bean) };
    return [bean];
  });
  const ancestors = facts
    .flatMap(([type]) => declaredTypes(types, classes.refOf(type)))
    .flatMap(({ key }) => types.get(key) ?? []);
  const names = [...new Set<TypeDeclaration>(ancestors)].map((type) => [fullName(type), type.key]);
  const location = rootLocationCode(linker, { at: call.at } as TypeDeclaration);
  return {
    call,
    append: [dataCode({ location, classes: offered, types: facts.map(([, each]) => each), names })],
    offers: beans,
  };
};
