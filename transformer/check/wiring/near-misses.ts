// Why the beans and classes that look as if they should fit do not.
import { visibleBeans } from "../../graph/applications.js";
import { conditionText } from "../../graph/conditions.js";
import type { Application, Bean } from "../../graph/graph.js";
import type { NearMiss } from "../../messages/phrases.js";
import type { Related } from "../../messages/finding.js";
import type { TypeDeclaration } from "../../model/declarations.js";
import { awaited, fits, hasIdentity } from "../../model/fits.js";
import { fieldsOf, methodsOf } from "../../model/inherited.js";
import type { Model } from "../../model/model.js";
import { selfType, type TypeIndex } from "../../model/type-index.js";
import { isPrimitive, NULL, UNDEFINED, type NamedType, type TypeRef } from "../../model/types.js";
import { useOf } from "../../model/values.js";

const MOST = 4;

const miss = (at: Related["at"], why: string, fix: string): NearMiss => ({ at, why, fix });

function memberNames(types: TypeIndex, type: NamedType, required: boolean): string[] {
  const fields = fieldsOf(types, type).filter(({ member }) => !required || !member.optional);
  return [...methodsOf(types, type), ...fields].flatMap(({ member }) => (member.static ? [] : member.name));
}

function missOfBean(types: TypeIndex, bean: Bean, wanted: TypeRef, shape: readonly string[]): NearMiss | undefined {
  const { name, at, origin } = bean;
  const type = bean.product ?? bean.type;
  const wantedText = types.text(wanted);
  const isVague = type.kind === "anonymous" || isPrimitive(type, "any", "unknown", "object");
  if (!isVague && fits(types, type, wanted)) {
    if (!bean.autowireCandidate)
      return miss(
        at,
        `'${name}' fits, but has autowireCandidate: false.`,
        "Drop that option, or inject it with @Resource.",
      );
    if (bean.conditions.length === 0) return undefined;
    const conditions = bean.conditions.map(conditionText).join(" and ");
    return miss(
      at,
      `'${name}' fits, but exists only under ${conditions}.`,
      "Widen this condition, or add a bean for the other cases.",
    );
  }
  if (!isVague && fits(types, type, { kind: "union", members: [wanted, UNDEFINED, NULL] })) {
    const fix = `Ask for ${types.text(type)}, or make '${name}' always return one.`;
    return miss(at, `'${name}' is declared as ${types.text(type)}, so it may be absent.`, fix);
  }
  if (!isVague && awaited(wanted) !== wanted && fits(types, type, awaited(wanted))) {
    const fix = `Ask for ${types.text(awaited(wanted))}: the container awaits a bean before it injects it.`;
    return miss(at, `'${name}' is a ${types.text(type)}, not a promise of one.`, fix);
  }
  const declare = `Declare ${wantedText} as the return type of '${name}'.`;
  if (bean.exact && fits(types, bean.exact, wanted)) {
    return miss(at, `'${name}' is a ${types.text(bean.exact)}, but is declared as ${types.text(type)}.`, declare);
  }
  const isPlain = isVague || type.kind === "primitive";
  if (isPlain && origin.kind === "method" && (origin.method.body?.inferred || (isVague && type.kind === "primitive"))) {
    return miss(
      at,
      `'${name}' may be meant, but its return type has no name.`,
      `If it is a ${wantedText}, declare that return type.`,
    );
  }
  if (type.kind !== "named" || wanted.kind !== "named") return undefined;
  const ancestors = types.ancestors(type);
  const sibling = ancestors.find(({ key }) => key === wanted.key);
  if (sibling)
    return miss(
      at,
      `'${name}' is a ${types.text(sibling)}: its type arguments differ.`,
      `Add a bean that declares ${wantedText}.`,
    );
  const namesake = ancestors.find(({ key }) => types.get(key)?.name === types.get(wanted.key)?.name);
  const [own, other] = [wanted, namesake].map((each) => each && types.get(each.key));
  if (own?.copy && other?.copy && own.module === other.module)
    return miss(
      at,
      `'${name}' is a ${other.name} of ${other.module} ${other.copy.version}, which lacks what that of ${own.copy.version} has.`,
      `Install one version of ${own.module}, or add a bean from version ${own.copy.version}.`,
    );
  if (namesake)
    return miss(
      at,
      `'${name}' is of another type called ${types.text(namesake)}.`,
      "Check which of the two is imported.",
    );
  const members = shape.length > 0 ? memberNames(types, type, false) : [];
  if (shape.length === 0 || !shape.every((member) => members.includes(member))) return undefined;
  const fix = origin.kind === "method" ? declare : `Add 'implements ${wantedText}' to ${types.text(type)}.`;
  return miss(at, `${types.text(type)} has the right shape, but does not declare ${wantedText}.`, fix);
}

export function missOfClass(
  { decorators }: Model,
  application: Application,
  type: TypeDeclaration,
  wanted: TypeRef,
): NearMiss {
  const relation = wanted.kind === "named" && wanted.key === type.key ? type.name : `${type.name} implements it, but`;
  if (!useOf(type, ...decorators.stereotypes)) {
    return miss(
      type.at,
      `${relation} has no @Component.`,
      `Add @Component() to ${type.name}, or return it from a @Bean method.`,
    );
  }
  const fix = `Add @Import(${type.name}) to the root, or widen its @ComponentScan.`;
  return miss(type.at, `${relation} is not reached by the scan of ${application.root.name}.`, fix);
}

export function nearMisses(model: Model, application: Application, wanted: TypeRef, asker?: Bean): NearMiss[] {
  const { types } = model;
  if (!hasIdentity(wanted)) return [];
  const beans = visibleBeans(application).filter(({ template }) => !template);
  const shape = wanted.kind === "named" ? memberNames(types, wanted, true) : [];
  const ofBeans = beans.flatMap((bean) => (bean === asker ? [] : (missOfBean(types, bean, wanted, shape) ?? [])));
  const taken = new Set(beans.flatMap(({ exact, type }) => [exact?.key, type.kind === "named" ? type.key : undefined]));
  const ofClasses = [...types.all()]
    .filter(
      ({ kind, origin, abstract, key }) =>
        kind === "class" && !abstract && !taken.has(key) && origin !== "global" && origin !== "package",
    )
    .filter((type) => fits(types, selfType(type), wanted))
    .map((type) => missOfClass(model, application, type, wanted));
  // A guess comes last, and only when there is nothing better.
  const all = [...ofClasses, ...ofBeans];
  const sure = all.filter(({ why }) => !why.includes("may be meant"));
  return (sure.length > 0 ? sure : all).slice(0, MOST);
}
