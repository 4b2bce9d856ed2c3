// Methods whose calls the container answers.
import { call, CONTAINER, NEXT } from "../../lower/code.js";
import type { Method } from "../../model/declarations.js";
import { awaited } from "../../model/fits.js";
import { substitute } from "../../model/type-index.js";
import { stringOf, useOf } from "../../model/values.js";
import { methodsOf } from "../../model/inherited.js";
import { beanNamesOf } from "../beans/define.js";
import { lookUp, namedBean } from "../injection/kinds.js";
import { ORDER, type StepSource } from "./site.js";

/** A call of a `@Bean` method returns the shared bean, also when a subclass overrides the method. */
export const beanMethodStep: StepSource = ({ types }, { bean, type, method }) => {
  if (bean.origin.kind === "method" || !bean.exact) return [];
  const inherited = (): Method | undefined =>
    methodsOf(types, type).find(({ member }) => member.name === method.name && useOf(member, "Bean"))?.member;
  const factory = types.get(type.key)?.extends.length ? inherited() : method;
  const use = factory && useOf(factory, "Bean");
  if (!use) return [];
  const [name] = beanNamesOf(use, method.name);
  const link = call("beanMethod", CONTAINER, name, NEXT, method.result === "promise");
  return [{ kind: "runtime", id: "bean", label: `@Bean ${name}`, order: ORDER.beanMethod, at: use.at, link }];
};

export const lookupStep: StepSource = (linker, { bean, method, declaring }) => {
  const use = useOf(method, "Lookup");
  if (!use) return [];
  const type = awaited(substitute(method.returns, linker.types.bindings(declaring)));
  const slot = { name: method.name, type, optional: false, annotations: method.annotations, at: method.at };
  const name = stringOf(use.args[0]);
  const injection = name === undefined ? lookUp(linker, slot, bean, "one", type) : namedBean(linker, slot, name);
  bean.lookups.push({ ...injection, kind: "deferred" });
  const link = call("lookup", CONTAINER, injection.code, method.result === "promise");
  return [{ kind: "runtime", id: "lookup", label: "@Lookup", order: ORDER.replacesBody, at: use.at, link }];
};
