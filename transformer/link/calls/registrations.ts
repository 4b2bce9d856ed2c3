// Gives a bean that is registered at run time its types, injection points and callbacks.
import * as wiring from "../../messages/wiring.js";
import { methodsOf } from "../../model/inherited.js";
import type { Application, Bean } from "../../graph/graph.js";
import { useOf } from "../../model/values.js";
import { indexBeans } from "../beans/bean-index.js";
import { knownTypeOf, linkCallbacks } from "../beans/callbacks.js";
import { addDeclaredKeys } from "../beans/keys.js";
import { isKnown, isRegistration, registeredBy } from "../beans/registered.js";
import { linkSettingsBeans } from "../../extensions/config/settings-beans.js";
import { inject } from "../injection/inject.js";
import { injectionFor } from "../injection/kinds.js";
import type { Rewriter } from "./rewrites.js";

export const registration: Rewriter = (linker, call, applications) => {
  if (!isRegistration(call)) return undefined;
  const { types, report } = linker;
  const bean = registeredBy(types, call);
  if (!isKnown(bean)) return undefined;
  const holds = ({ beans }: Application): boolean => beans.some(({ template }) => template === bean.template);
  // A context need not have a root.
  const application =
    applications.find(holds) ?? ({ beans: [], features: [], ...indexBeans(types, []) } as object as Application);
  const within = { ...linker, application };
  addDeclaredKeys(types, bean);
  linkCallbacks(within, bean);
  if (call.name === "registerSingleton") return { call, registers: { ...bean, init: [], destroy: [] } satisfies Bean };

  inject(within, bean);
  if (call.factory) {
    const parameters = call.factory.parameters.filter(({ rest }) => !rest);
    bean.args = parameters.map((parameter) => injectionFor(within, parameter, bean));
    bean.extra = { supplier: { async: call.factory.async } };
  }
  linkSettingsBeans(within, [bean]);
  const type = knownTypeOf(bean);
  const methods = type ? methodsOf(types, type).map(({ member }) => member) : [];
  bean.productIsAsync = methods.find(({ name }) => name === "getObject")?.result === "promise" || undefined;
  const bringsMore = methods.some((method) => useOf(method, "Bean")) || useOf(bean, "Import", "ComponentScan");
  if (bringsMore) report(wiring.registeredConfiguration({ at: call.at, name: types.text(bean.type) }));
  return { call, registers: bean };
};
