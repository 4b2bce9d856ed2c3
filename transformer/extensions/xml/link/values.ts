// A wired bean's arguments and properties, as injections that the proof follows and the table prints.
import { withClasses } from "../../../../runtime/xml/wire/text.js";
import type { Wired, WiredBean, WiredOverride, WiredProperty } from "../../../../runtime/xml/wire/wired.js";
import { call, classCode, CONTAINER, type Code } from "../../../lower/code.js";
import type { Parameter, Slot } from "../../../model/declarations.js";
import { constructorParametersOf, methodsOf, specialised } from "../../../model/inherited.js";
import { placeText, type Place } from "../../../model/place.js";
import type { Bean, Injection, PropertyInjection } from "../../../graph/graph.js";
import type { TypeRef } from "../../../model/types.js";
import { lineageOf } from "../../../link/injection/candidates.js";
import { injectionFor, otherValue } from "../../../link/injection/kinds.js";
import type { ApplicationLinker } from "../../../link/linker.js";
import { ORDER, type StepSource } from "../../../link/weaving/site.js";
import { dataCode, xmlCall } from "./codes.js";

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
      : application.beansNamed(making.bean)[0]?.type;
  const found =
    host?.kind === "named" ? methodsOf(types, host).find(({ member }) => member.name === making.method) : undefined;
  return found?.member.parameters.map((parameter) => specialised(types, parameter, found.declaring)) ?? [];
}

function injectionOf(target: Target, wired: Wired, name: string): Injection {
  const { linker, bean } = target;
  const { classes } = linker.model.beanFiles;
  const at = "at" in wired ? wired.at : bean.at;
  const where = placeText(at);
  const other = (code: Code, parts?: readonly Injection[]): Injection => ({
    ...otherValue(slotFor(name, at), code),
    parts,
  });
  switch (wired.kind) {
    case "constant":
      return other(call("constant", wired.value));
    case "text":
      return other(
        xmlCall(
          wired.open ? "expanded" : "converted",
          wired.text,
          dataCode(withClasses(wired.shape, (key) => classCode(key))),
          where,
        ),
      );
    case "bean":
    case "parent-bean": {
      // The reader has compared the types already.
      const contexts = lineageOf(linker.application).slice(wired.kind === "bean" ? 0 : 1);
      const candidates = contexts.flatMap(({ beansNamed }) => beansNamed(wired.name.replace(/^&/, "")));
      const code = wired.kind === "bean" ? { bean: wired.name } : xmlCall("parentBean", wired.name, where);
      if (contexts.length === 0) return other(code);
      return { name, at, kind: "one", wanted: ANY, qualifier: wired.name, optional: false, candidates, code };
    }
    case "open-bean": {
      const isChecked = wired.type.kind === "object" && !wired.type.nameless;
      return other(
        xmlCall(
          wired.nameOnly ? "nameOfBean" : "beanNamedBy",
          wired.text,
          where,
          isChecked ? wired.type.key : undefined,
        ),
      );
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
      return other(
        xmlCall(
          `${wired.kind}Of`,
          parts.map(({ code }) => code),
        ),
        parts,
      );
    }
    case "map":
    case "record": {
      const pairs = wired.entries.map((pair) => pair.map((item) => injectionOf(target, item, name)));
      return other(
        xmlCall(
          `${wired.kind}Of`,
          pairs.map((pair) => pair.map(({ code }) => code)),
        ),
        pairs.flat(),
      );
    }
    case "class":
      return other(call("constant", classCode(wired.key)));
    case "path": {
      const from = injectionOf(target, wired.from, name);
      return other(xmlCall("pathOf", from.code, dataCode(wired.steps), where), [from]);
    }
  }
}

function propertyOf(target: Target, { name, steps, value, at }: WiredProperty): PropertyInjection {
  const injection = injectionOf(target, value, name);
  const step = steps.length === 1 ? steps[0]! : undefined;
  const method = !!step && "call" in step;
  const member = { name: step && "call" in step ? step.call : name, owner: "" };
  if (step && !("spread" in step) && !("key" in step)) return { member, method, values: [injection] };
  return {
    member,
    method,
    values: [injection],
    code: xmlCall("nested", dataCode(steps), injection.code, placeText(at)),
  };
}

function overrideCode(target: Target, { kind, method, parameters, async, bean: wired }: WiredOverride): Code {
  const { linker, bean } = target;
  const injection =
    wired.kind === "by-type"
      ? injectionFor(linker, slotFor(method, wired.at, linker.model.beanFiles.classes.refOf(wired.type)), bean)
      : injectionOf(target, wired, method);
  bean.lookups.push({ ...injection, kind: "deferred" });
  const replaced = kind === "replaced" ? parameters : undefined;
  return { method, bean: injection.code, async: async || undefined, replaced };
}

const overriddenBodies = new WeakMap<Bean, Map<string, Code>>();

/** A method with a body is overridden as the last step of its chain, so that its advice still runs. */
export const overrideStep: StepSource = (_, { bean, method }) => {
  const link = overriddenBodies.get(bean)?.get(method.name);
  return link
    ? [
        {
          kind: "runtime",
          id: "override",
          label: "a bean file's override",
          order: ORDER.replacesBody,
          at: bean.at,
          link,
        },
      ]
    : [];
};

/** Fills in what the file gives a bean. Its annotations have been linked, and yield to the file. */
export function injectWired(linker: ApplicationLinker, bean: Bean, wired: WiredBean): void {
  const target = { linker, bean, wired };
  const { making, args } = wired;
  const names = declaredParameters(target).map(({ name }) => name);
  bean.args = (making.kind === "value" ? [making.value] : args).map((arg, index) =>
    injectionOf(target, arg, names[index] ?? `argument ${index}`),
  );
  const given = wired.properties.map((property) => propertyOf(target, property));
  const methods = bean.exact ? methodsOf(linker.types, bean.exact) : [];
  overriddenBodies.set(bean, new Map());
  for (const override of wired.overrides) {
    const code = overrideCode(target, override);
    const { method: name } = override;
    if (methods.find(({ member }) => member.name === name)?.member.body)
      overriddenBodies.get(bean)!.set(name, xmlCall("overridingLink", CONTAINER, code));
    else
      given.unshift({
        member: { name, owner: "" },
        method: false,
        values: [],
        code: xmlCall("overridingMethod", code),
      });
  }
  const isSetByFile = ({ member }: PropertyInjection): boolean =>
    given.some((each) => each.member.name === member.name);
  bean.properties = [...bean.properties.filter((property) => !isSetByFile(property)), ...given];
}
