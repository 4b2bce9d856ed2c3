// The methods of a bean that the container calls.
import { knownTypeOf } from "../../graph/beans.js";
import type { Bean, Listener, MemberRef } from "../../graph/graph.js";
import * as messages from "../../messages/beans.js";
import type { Method } from "../../model/declarations.js";
import { alternatives, fits, mutable, settled } from "../../model/fits.js";
import { allMembersOf, baseFirst, methodsOf, nearestOnly, specialised, type Inherited } from "../../model/inherited.js";
import { startsOnLoad } from "../../model/model.js";
import { HIDDEN_EXPORT } from "../../model/symbols.js";
import { selfType, substitute, type TypeIndex } from "../../model/type-index.js";
import { typeNamed, type TypeKey, type TypeRef } from "../../model/types.js";
import { numberOf, option, referencesOf, stringOf, useOf } from "../../model/values.js";
import type { Linker } from "../linker.js";
import { declaredTypes } from "./bean-index.js";
import { declaredKeys } from "./keys.js";

export const memberRefOf = ({ member, declaring }: Inherited<{ name: string }>): MemberRef => ({
  name: member.name,
  owner: declaring.key,
});

function withoutRepeats(members: readonly MemberRef[]): MemberRef[] {
  const id = ({ name, owner }: MemberRef): string => (name.startsWith("#") ? `${owner}${name}` : name);
  return members.filter((member, index) => members.findIndex((other) => id(other) === id(member)) === index);
}

/** The init or destroy method that `@Bean` names. */
function namedCallback({ types, report }: Linker, bean: Bean, which: "initMethod" | "destroyMethod"): MemberRef[] {
  const use = useOf(bean, "Bean");
  const name = stringOf(option(use?.args[0], which));
  const type = knownTypeOf(bean);
  if (!use || !name) return [];
  const holders = declaredTypes(types, bean.exact ?? bean.type);
  // The members of the standard library's types, and of computed ones, are not in the model.
  const isKnown = holders.every(({ key }) => types.get(key)?.members && types.get(key)?.kind !== "alias");
  const names = holders.flatMap((holder) => allMembersOf(types, holder)).map((member) => member.name);
  const isWhole =
    bean.exact || bean.type.kind !== "intersection" || bean.type.members.every(({ kind }) => kind === "named");
  if (type && isKnown && isWhole && !names.includes(name))
    report(messages.unknownCallback({ at: use.at, which, name, type: types.text(type), names }));
  return [{ name, owner: type?.key ?? "" }];
}

/** The types of event that a listener's parameter takes. */
export function eventsFor(types: TypeIndex, type: TypeRef): TypeRef[] {
  if (type.kind === "parameter" && type.constraint) return eventsFor(types, type.constraint);
  return alternatives(types, mutable(type));
}

/** An interface, with the exported classes that implement it: their instances are known whoever publishes them. */
export function withClasses({ model, types, testFiles }: Linker, events: readonly TypeRef[]): TypeRef[] {
  const interfaces = events.filter(
    (event) =>
      event.kind === "named" &&
      (event.args.length > 0 || types.get(event.key)?.kind === "interface" || types.get(event.key)?.abstract),
  );
  if (interfaces.length === 0) return [...events];
  const classes = model.files
    .filter((file) => !file.library && !testFiles.has(file.path) && !startsOnLoad(file))
    .flatMap((file) => file.classes.flatMap((key) => types.get(key) ?? []))
    .filter(
      ({ source, typeParameters }) =>
        source?.kind === "project" && !source.exported.startsWith(HIDDEN_EXPORT) && typeParameters.length === 0,
    )
    .map(selfType);
  return [...events, ...classes.filter((type) => interfaces.some((event) => fits(types, type, event)))];
}

/** The keys of the one type of event that a listener returns, alone or in an array. */
function returnedEvents(types: TypeIndex, returns: TypeRef): TypeKey[] | undefined {
  const result = settled(types, returns);
  const [event, ...others] = (result.kind === "union" ? result.members : [result])
    .map((member) => (member.kind === "array" ? member.element : member))
    .filter(({ kind }) => kind !== "primitive");
  return event?.kind === "named" && others.length === 0 ? declaredKeys(types, event) : undefined;
}

function listenerOf(linker: Linker, found: Inherited<Method>): Listener[] {
  const { types, report } = linker;
  const { member: method, declaring } = found;
  const use = useOf(method, ...linker.model.decorators.listeners)!;
  const classes = referencesOf(option(use.args[0], "classes")).map(typeNamed);
  const [parameter, ...others] = method.parameters;
  const events =
    classes.length > 0 || !parameter ? classes : eventsFor(types, specialised(types, parameter, declaring).type);
  const unfilled = others.slice(linker.model.decorators.rules[use.name]?.argumentsAfterEvent);
  if (events.length === 0 || unfilled.some(({ optional }) => !optional)) {
    report(messages.listenerParameters({ at: method.at, name: method.name }));
    return [];
  }
  return [
    {
      member: memberRefOf(found),
      events: withClasses(linker, events),
      returns: returnedEvents(types, substitute(method.returns, types.bindings(declaring))),
      use,
      order: numberOf(useOf(method, "Order")?.args[0]),
    },
  ];
}

export function linkCallbacks(linker: Linker, bean: Bean): void {
  const { types } = linker;
  const type = knownTypeOf(bean);
  const methods = type
    ? methodsOf(types, type).filter(({ member }) => member.annotations.length > 0 && !member.static)
    : [];
  const marked = (...names: string[]): Inherited<Method>[] =>
    nearestOnly(methods.filter(({ member }) => useOf(member, ...names)));
  const supertypes = type ? declaredTypes(types, bean.exact ?? bean.type) : [];
  const declared = (key: string, name: string): MemberRef[] =>
    supertypes.some((each) => each.key === key) ? [{ name, owner: type!.key }] : [];
  bean.init = withoutRepeats([
    ...baseFirst(marked("PostConstruct")).map(memberRefOf),
    ...declared("weftly#InitializingBean", "afterPropertiesSet"),
    ...namedCallback(linker, bean, "initMethod"),
    ...bean.init,
  ]);
  bean.destroy = withoutRepeats([
    ...marked("PreDestroy").map(memberRefOf),
    ...declared("weftly#DisposableBean", "destroy"),
    ...namedCallback(linker, bean, "destroyMethod"),
    ...bean.destroy,
  ]);
  // As in Spring, an empty name switches off what would be inferred.
  if (stringOf(option(useOf(bean, "Bean")?.args[0], "destroyMethod")) === "") bean.disposes = false;
  bean.listeners = baseFirst(marked(...linker.model.decorators.listeners)).flatMap((found) =>
    listenerOf(linker, found),
  );
  for (const member of declared("weftly#ApplicationListener", "onApplicationEvent")) {
    const heard = supertypes.flatMap(({ key, args }) => (key === "weftly#ApplicationListener" ? args : []));
    const events = heard.flatMap((event) => eventsFor(types, event));
    bean.listeners.push({ member, events: withClasses(linker, events), order: bean.order });
  }
}
