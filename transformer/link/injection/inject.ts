import { beansNamed, ownBeansNamed } from "../../graph/applications.js";
import { knownTypeOf, parametersOf } from "../../graph/beans.js";
import type { Bean, Injection, PropertyInjection } from "../../graph/graph.js";
import * as messages from "../../messages/beans.js";
import type { Field, Method, Parameter, Slot } from "../../model/declarations.js";
import { baseFirst, fieldsOf, methodsOf, nearestOnly, specialised, type Inherited } from "../../model/inherited.js";
import { constantOf, option, stringOf, useOf } from "../../model/values.js";
import { memberRefOf } from "../beans/callbacks.js";
import { beanNamesOf } from "../beans/define.js";
import type { ApplicationLinker } from "../linker.js";
import { oneOf } from "../resolution/resolve.js";
import { namedBean } from "./injections.js";
import { injectionFor } from "./kinds.js";

const isNotRequired = (marked: Slot | Method): boolean =>
  constantOf(option(useOf(marked, "Autowired")?.args[0], "required")) === false;

function injectParameters(linker: ApplicationLinker, bean: Bean, parameters: readonly Parameter[]): Injection[] {
  return parameters.flatMap((parameter) => {
    if (!parameter.rest)
      return injectionFor(linker, isNotRequired(parameter) ? { ...parameter, optional: true } : parameter, bean);
    linker.report(messages.restParameter({ at: parameter.at, name: parameter.name }));
    return [];
  });
}

function injectMember(linker: ApplicationLinker, bean: Bean, found: Inherited<Field | Method>): PropertyInjection {
  const { member, declaring } = found;
  const optional = isNotRequired(member);
  const asSlot = <Own extends Parameter | Field>(slot: Own, name: string): Own & Slot => ({
    ...specialised(linker.types, slot, declaring),
    name: name.replace(/^#/, ""),
    optional: optional || slot.optional,
    annotations: slot === member ? slot.annotations : [...slot.annotations, ...member.annotations],
  });
  if (!("parameters" in member)) {
    return {
      member: memberRefOf(found),
      method: false,
      values: [injectionFor(linker, asSlot(member, member.name), bean)],
    };
  }
  // `@Resource setMailer(m)` asks for "mailer".
  const property = useOf(member, "Resource") && /^set(\p{Lu})(.*)/u.exec(member.name);
  const slots = member.parameters.map((p) => asSlot(p, property ? property[1]!.toLowerCase() + property[2] : p.name));
  return { member: memberRefOf(found), method: true, optional, values: injectParameters(linker, bean, slots) };
}

/** A `@Provided` field holds its bean. Start-up says if that is missing, so the injection need not. */
function injectProvided(linker: ApplicationLinker, found: Inherited<Field>): PropertyInjection {
  const slot = { ...specialised(linker.types, found.member, found.declaring), optional: true };
  const name = stringOf(useOf(slot, "Provided")!.args[0]) ?? slot.name;
  return { member: memberRefOf(found), method: false, values: [namedBean(linker, slot, name)] };
}

/** Notes the beans that a `@Bean` method gets by calling its siblings. */
function linkSiblingCalls(linker: ApplicationLinker, bean: Bean): void {
  const { types, application } = linker;
  if (bean.origin.kind !== "method") return;
  const { holder, method } = bean.origin;
  const methods = methodsOf(types, holder).map(({ member }) => member);
  // An override's body is the one that runs.
  const sure = methods.find(({ name }) => name === method.name)?.body?.sureCalls ?? [];
  const called = methods.filter(({ name }) => name === method.name).flatMap(({ body }) => body?.ownCalls ?? []);
  for (const sibling of methods) {
    const use = !sibling.static && called.includes(sibling.name) && useOf(sibling, "Bean");
    if (!use) continue;
    const [name] = beanNamesOf(use, sibling.name);
    const isSure = sure.includes(sibling.name);
    bean.calls.push({ name, sure: isSure, ...oneOf(linker, beansNamed(application, name)) });
    // A lazy bean is not made for a call that may never run.
    if (isSure || !ownBeansNamed(application, name).some(({ lazy }) => lazy)) bean.uses.push(name);
  }
}

/** Works out what a bean's constructor or factory method, fields and setters are given. */
export function inject(linker: ApplicationLinker, bean: Bean): void {
  const { types } = linker;
  const type = knownTypeOf(bean);
  bean.args = injectParameters(linker, bean, parametersOf(types, bean));
  linkSiblingCalls(linker, bean);
  if (!type) return;
  const isInjected = ({ member }: Inherited<Field | Method>): boolean =>
    !member.static && !!useOf(member, ...linker.model.decorators.injectors);
  const members = [...fieldsOf(types, type), ...methodsOf(types, type)].filter(isInjected);
  const order = types.superclasses(type).map(({ key }) => key);
  members.sort((a, b) => order.indexOf(a.declaring.key) - order.indexOf(b.declaring.key));
  const asRedeclared = (found: Inherited<Field | Method>): Inherited<Field | Method> => {
    const { member } = found;
    const nearest = fieldsOf(types, type).find((each) => each.member.name === member.name && !each.member.static);
    if ("parameters" in member || member.name.startsWith("#") || !nearest || nearest.member === member) return found;
    // A subclass may narrow the field's type.
    return { ...found, member: { ...member, type: specialised(types, nearest.member, nearest.declaring).type } };
  };
  const injected = baseFirst(nearestOnly(members)).map(asRedeclared);
  const provided = fieldsOf(types, type).filter((found) => useOf(found.member, "Provided") && !isInjected(found));
  const properties = [
    ...provided.map((found) => injectProvided(linker, found)),
    ...injected.map((found) => injectMember(linker, bean, found)),
  ];
  // A configuration's own beans come last, as their methods may read its other fields.
  const isOwnProduct = ({ values }: PropertyInjection): number =>
    +values.some(({ candidates }) =>
      candidates.some(({ origin }) => origin.kind === "method" && origin.owner === bean),
    );
  bean.properties.unshift(...properties.sort((a, b) => isOwnProduct(a) - isOwnProduct(b)));
}
