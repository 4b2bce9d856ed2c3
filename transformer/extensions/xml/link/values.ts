// A wired bean's arguments and properties, as injections of the graph.
import type { Wired, WiredBean, WiredOverride, WiredProperty } from "../../../../runtime/xml/wire/wired.js";
import { beansNamed, ownBeansNamed } from "../../../graph/applications.js";
import { methodOf } from "../../../graph/beans.js";
import type { Bean, Injection, PropertyInjection, Step, Supply } from "../../../graph/graph.js";
import { plainValue } from "../../../link/injection/injections.js";
import { injectionFor } from "../../../link/injection/kinds.js";
import type { ApplicationLinker } from "../../../link/linker.js";
import { oneOf } from "../../../link/resolution/resolve.js";
import { ORDER, type Site } from "../../../link/weaving/site.js";
import type { Parameter, Slot } from "../../../model/declarations.js";
import { constructorParametersOf, methodsOf, specialised } from "../../../model/inherited.js";
import type { Place } from "../../../model/place.js";
import type { TypeRef } from "../../../model/types.js";
import { beanFilesOf } from "../bean-files.js";
import type { Override } from "../kinds.js";

const ANY: TypeRef = { kind: "primitive", name: "any" };

interface Target {
  readonly linker: ApplicationLinker;
  readonly bean: Bean;
  readonly wired: WiredBean;
}

const slotFor = (name: string, at: Place, type: TypeRef = ANY, optional = false): Slot => ({
  name,
  at,
  type,
  optional,
  annotations: [],
});

/** The parameters with their annotations, if the model has them. */
function declaredParameters({ linker: { types, application }, bean, wired: { making } }: Target): readonly Parameter[] {
  if (making.kind === "new") return bean.exact ? constructorParametersOf(types, bean.exact) : [];
  if (making.kind !== "static" && making.kind !== "method") return [];
  const host: TypeRef | undefined =
    making.kind === "static"
      ? { kind: "named", key: making.class, args: [] }
      : ownBeansNamed(application, making.bean)[0]?.type;
  const found =
    host?.kind === "named" ? methodsOf(types, host).find(({ member }) => member.name === making.method) : undefined;
  return found?.member.parameters.map((parameter) => specialised(types, parameter, found.declaring)) ?? [];
}

const suppliesOf = (injections: readonly Injection[]): Supply[] => injections.map(({ supply }) => supply);

function injectionOf(target: Target, wired: Wired, name: string): Injection {
  const { linker, bean } = target;
  const { classes } = beanFilesOf(linker);
  const at = "at" in wired ? wired.at : bean.at;
  const built = (supply: Supply, parts?: readonly Injection[]): Injection => ({
    ...plainValue(slotFor(name, at), supply, "a value, not a bean"),
    parts,
  });
  const written = (supply: Supply, value: unknown): Injection => ({
    ...plainValue(slotFor(name, at), supply, `the value ${JSON.stringify(value)}`),
    text: typeof value === "string" ? value : undefined,
  });
  switch (wired.kind) {
    case "constant":
      return written(wired, wired.value);
    case "text":
      return written({ ...wired, kind: "xml-text" }, wired.text);
    case "bean":
    case "parent-bean": {
      // The reader has compared the types already.
      const context = wired.kind === "bean" ? linker.application : linker.application.parent;
      const supply: Supply =
        wired.kind === "bean" ? { kind: "by-name", bean: wired.name } : { ...wired, kind: "xml-parent-bean" };
      if (!context) return written(supply, wired.name);
      const named = oneOf(linker, beansNamed(context, wired.name), name);
      return { ...built(supply), ...named, qualifier: wired.name, checkedBy: "xml" };
    }
    case "open-bean": {
      const { text, nameOnly, type } = wired;
      const isChecked = type.kind === "object" && !type.nameless;
      return written({ kind: "xml-open-bean", text, nameOnly, type: isChecked ? type.key : undefined, at }, text);
    }
    case "by-type":
      // Unlike a field's, the property's name settles no tie.
      return injectionFor(linker, slotFor(`${name} (by type)`, at, classes.refOf(wired.type), true), bean);
    case "autowired": {
      const declared = declaredParameters(target)[wired.index];
      const slot =
        declared?.name === wired.name
          ? { ...declared, at }
          : slotFor(wired.name, at, classes.refOf(wired.type), wired.optional);
      return injectionFor(linker, slot, bean);
    }
    case "list":
    case "set": {
      const parts = wired.items.map((item) => injectionOf(target, item, name));
      return built({ kind: "xml-items", form: wired.kind, items: suppliesOf(parts) }, parts);
    }
    case "map":
    case "record": {
      const pairs = wired.entries.map((pair) => pair.map((item) => injectionOf(target, item, name)));
      return built({ kind: "xml-entries", form: wired.kind, entries: pairs.map(suppliesOf) }, pairs.flat());
    }
    case "class":
      return built({ kind: "xml-class", class: wired.key });
    case "path": {
      const from = injectionOf(target, wired.from, name);
      return built({ kind: "xml-path", from: from.supply, steps: wired.steps, at }, [from]);
    }
  }
}

function propertyOf(target: Target, { name, steps, value, at }: WiredProperty): PropertyInjection {
  const injection = injectionOf(target, value, name);
  const step = steps.length === 1 ? steps[0]! : undefined;
  const member = { name: step && "call" in step ? step.call : name, owner: "" };
  const property = { member, method: !!step && "call" in step, values: [injection] };
  if (step && !("spread" in step) && !("key" in step)) return property;
  return { ...property, assignment: { kind: "xml-nested", steps, value: injection.supply, at } };
}

function overrideOf(target: Target, { kind, method, parameters, async, bean: wired }: WiredOverride): Override {
  const { linker, bean } = target;
  const injection =
    wired.kind === "by-type"
      ? injectionFor(linker, slotFor(method, wired.at, beanFilesOf(linker).classes.refOf(wired.type)), bean)
      : injectionOf(target, wired, method);
  bean.lookups.push({ ...injection, deferred: true });
  return { method, bean: injection.supply, async, replaced: kind === "replaced" ? parameters : undefined };
}

/** A method with a body is overridden as the last step of its chain, so that its advice still runs. */
export function overrideSteps({ bean, method }: Site): Step[] {
  const override = bean.facts.overrides?.findLast((each) => each.method === method.name);
  if (!override) return [];
  const label = "a bean file's override";
  const words = { kind: "container", what: label };
  return [{ kind: "xml-override", id: "override", label, order: ORDER.replacesBody, at: bean.at, words, override }];
}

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
  const hasBody = ({ method }: Override): boolean => !!bean.exact && !!methodOf(linker.types, bean, method)?.body;
  bean.facts.overrides = overrides.filter(hasBody);
  for (const override of overrides.filter((each) => !hasBody(each))) {
    const member = { name: override.method, owner: "" };
    given.unshift({ member, method: false, values: [], assignment: { kind: "xml-override", override } });
  }
  const isSetByFile = ({ member }: PropertyInjection): boolean =>
    given.some((each) => each.member.name === member.name);
  bean.properties = [...bean.properties.filter((property) => !isSetByFile(property)), ...given];
}
