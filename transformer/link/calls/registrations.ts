// Gives a bean that is registered at run time its types, injection points and callbacks.
import { knownTypeOf } from "../../graph/beans.js";
import type { Application } from "../../graph/graph.js";
import * as wiring from "../../messages/wiring.js";
import { methodsOf } from "../../model/inherited.js";
import { useOf } from "../../model/values.js";
import { linkBean, rootlessApplication } from "../application.js";
import { linkCallbacks } from "../beans/callbacks.js";
import { addDeclaredKeys } from "../beans/keys.js";
import { isKnown, isRegistration, registeredBy } from "../beans/registered.js";
import { injectionFor } from "../injection/kinds.js";
import { linkerFor } from "../linker.js";
import type { Rewriter } from "./rewrites.js";

export const registration: Rewriter = (linker, applications) => (call) => {
  if (!isRegistration(call)) return undefined;
  const { model, types, report } = linker;
  const bean = registeredBy(model, call);
  if (!isKnown(bean)) return undefined;
  const holds = ({ beans }: Application): boolean => beans.some(({ template }) => template === bean.template);
  const within = linkerFor(linker, applications.find(holds) ?? rootlessApplication(linker, call.at));
  addDeclaredKeys(types, bean);
  if (call.name === "registerSingleton") {
    linkCallbacks(within, bean);
    return { call, registers: { ...bean, init: [], destroy: [] } };
  }

  linkBean(within, bean);
  if (call.factory) {
    const parameters = call.factory.parameters.filter(({ rest }) => !rest);
    bean.args = parameters.map((parameter) => injectionFor(within, parameter, bean));
    bean.supplier = { async: call.factory.async };
  }
  const type = knownTypeOf(bean);
  const methods = type ? methodsOf(types, type).map(({ member }) => member) : [];
  bean.productIsAsync = methods.find(({ name }) => name === "getObject")?.result === "promise" || undefined;
  const bringsMore = methods.some((method) => useOf(method, "Bean")) || useOf(bean, "Import", "ComponentScan");
  if (bringsMore) report(wiring.registeredConfiguration({ at: call.at, name: types.text(bean.type) }));
  return { call, registers: bean };
};
