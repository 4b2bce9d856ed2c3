// A wired bean's arguments and properties, as injections of the graph.
import { isAutowired, partsOf, type AutowiredValue } from "../../../../runtime/xml/wire/wired.js";
import type { Wired, WiredBean, WiredOverride, WiredProperty } from "../../../../runtime/xml/wire/wired.js";
import { beansNamed, ownBeansNamed } from "../../../graph/applications.js";
import { methodOf } from "../../../graph/beans.js";
import type { Bean, Injection, PropertyInjection, Supply } from "../../../graph/graph.js";
import { plainValue } from "../../../link/injection/injections.js";
import { injectionFor } from "../../../link/injection/kinds.js";
import type { ApplicationLinker } from "../../../link/linker.js";
import { oneOf } from "../../../link/resolution/resolve.js";
import { containerStep, ORDER, type StepSource } from "../../../link/weaving/site.js";
import type { Parameter, Slot } from "../../../model/declarations.js";
import { constructorParametersOf, methodNamed, specialised } from "../../../model/inherited.js";
import type { Place } from "../../../model/place.js";
import { ANY_TYPE, typeNamed, type TypeRef } from "../../../model/types.js";
import { beanFilesOf } from "../bean-files.js";
import type { Override } from "../kinds.js";

interface Target {
  readonly linker: ApplicationLinker;
  readonly bean: Bean;
  readonly wired: WiredBean;
}

function slotFor(name: string, at: Place, type = ANY_TYPE, optional = false): Slot {
  return { name, at, type, optional, annotations: [] };
}

/** The parameters with their annotations, if the model has them. */
function declaredParameters({ linker: { types, application }, bean, wired: { making } }: Target): readonly Parameter[] {
  if (making.kind === "new") return bean.exact ? constructorParametersOf(types, bean.exact) : [];
  if (making.kind !== "static" && making.kind !== "method") return [];
  const host: TypeRef | undefined =
    making.kind === "static" ? typeNamed(making.class) : ownBeansNamed(application, making.bean)[0]?.type;
  const found = host?.kind === "named" ? methodNamed(types, host, making.method) : undefined;
  return found?.member.parameters.map((parameter) => specialised(types, parameter, found.declaring)) ?? [];
}

/** An object that is handed to a context has no declared type, so only its class can tell that it fits. */
function orInstance({ types }: ApplicationLinker, injection: Injection): Injection {
  const { supply, wanted, candidates } = injection;
  const declaration = wanted.kind === "named" && wanted.args.length === 0 ? types.get(wanted.key) : undefined;
  if (
    supply.kind !== "by-type" ||
    candidates.length > 0 ||
    declaration?.kind !== "class" ||
    declaration.source?.kind !== "project"
  )
    return injection;
  return { ...injection, supply: { kind: "xml-or-instance", of: supply, class: declaration.key } };
}

function autowiredInjection(target: Target, value: AutowiredValue, name: string): Injection {
  const { linker, bean } = target;
  const { at } = value;
  const type = beanFilesOf(linker).classes.refOf(value.type);
  // Unlike a field's, the property's name settles no tie.
  if (value.kind === "by-type")
    return orInstance(linker, injectionFor(linker, slotFor(`${name} (by type)`, at, type, true), bean));
  const declared = declaredParameters(target)[value.index];
  const slot = declared?.name === value.name ? { ...declared, at } : slotFor(value.name, at, type, value.optional);
  return injectionFor(linker, slot, bean);
}

/** The graph needs only the beans that a value refers to, and words for the tools. */
function injectionOf(target: Target, value: Wired, name: string): Injection {
  if (isAutowired(value)) return autowiredInjection(target, value, name);
  const { linker, bean } = target;
  const slot = slotFor(name, "at" in value ? value.at : bean.at);
  const supply: Supply = value.kind === "bean" ? { kind: "by-name", bean: value.name } : { kind: "xml-value", value };
  const built = plainValue(slot, supply, "a value, not a bean");
  const context = value.kind === "parent-bean" ? linker.application.parent : linker.application;
  // A context has a bean named `environment` unless the application has its own.
  const isImplicit = (name: string): boolean => name === "environment" && beansNamed(context!, name).length === 0;
  if ("name" in value && context && !isImplicit(value.name)) {
    // The reader has compared the types already.
    return {
      ...built,
      ...oneOf(linker, beansNamed(context, value.name), name),
      qualifier: value.name,
      checkedBy: "xml",
    };
  }
  if (!("value" in value || "text" in value || "name" in value)) {
    return { ...built, parts: partsOf(value).map((part) => injectionOf(target, part, name)) };
  }
  const written = "value" in value ? value.value : "text" in value ? value.text : value.name;
  const text = typeof written === "string" ? written : undefined;
  return { ...plainValue(slot, supply, `the value ${JSON.stringify(written)}`), text };
}

function propertyOf(target: Target, property: WiredProperty): PropertyInjection {
  const injection = injectionOf(target, property.value, property.name);
  const [step, next] = property.steps;
  const setter = !next && "call" in step! ? step.call : undefined;
  return {
    member: { name: setter ?? property.name, owner: "" },
    method: setter !== undefined,
    values: [injection],
    assignment: { kind: "xml-property", property, value: injection.supply },
  };
}

function overrideOf(target: Target, wired: WiredOverride): Override {
  const { linker, bean } = target;
  const { method, bean: value } = wired;
  const injection =
    value.kind === "by-type"
      ? injectionFor(linker, slotFor(method, value.at, beanFilesOf(linker).classes.refOf(value.type)), bean)
      : injectionOf(target, value, method);
  bean.lookups.push({ ...injection, deferred: true });
  return { wired, bean: injection.supply };
}

/** A method with a body is overridden as the last step of its chain, so that its advice still runs. */
export const overrideSteps: StepSource =
  () =>
  ({ bean, method }) => {
    const override = bean.facts.overrides?.findLast((each) => each.wired.method === method.name);
    if (!override) return [];
    const step = containerStep("override", "a bean file's override", ORDER.replacesBody, bean.at);
    return [{ ...step, kind: "xml-override", override }];
  };

/** Fills in what a file gives its bean. The bean's annotations have been linked, and yield to the file. */
export function injectWired(linker: ApplicationLinker, bean: Bean): void {
  const { wired } = bean.facts;
  if (!wired) return;
  const target = { linker, bean, wired };
  const { making, args } = wired;
  const names = declaredParameters(target).map(({ name }) => name);
  bean.args = (making.kind === "value" ? [making.value] : args).map((arg, index) =>
    injectionOf(target, arg, names[index] ?? `argument ${index}`),
  );
  const given = wired.properties.map((property) => propertyOf(target, property));
  const overrides = wired.overrides.map((override) => overrideOf(target, override));
  const hasBody = ({ wired: { method } }: Override): boolean =>
    !!bean.exact && !!methodOf(linker.types, bean, method)?.body;
  bean.facts.overrides = overrides.filter(hasBody);
  for (const override of overrides.filter((each) => !hasBody(each))) {
    const member = { name: override.wired.method, owner: "" };
    given.unshift({ member, method: false, values: [], assignment: { kind: "xml-override", override } });
  }
  const isSetByFile = ({ member }: PropertyInjection): boolean =>
    given.some((each) => each.member.name === member.name);
  bean.properties = [...bean.properties.filter((property) => !isSetByFile(property)), ...given];
}
