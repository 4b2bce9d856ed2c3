// Methods whose calls the container answers.
import type { Method } from "../../model/declarations.js";
import { awaited } from "../../model/fits.js";
import { methodsOf } from "../../model/inherited.js";
import { substitute } from "../../model/type-index.js";
import type { NamedType } from "../../model/types.js";
import { stringOf, useOf } from "../../model/values.js";
import { oncePer } from "../../once.js";
import { beanNamesOf } from "../beans/define.js";
import { byType, namedBean } from "../injection/injections.js";
import { containerStep, ORDER, type StepSource } from "./site.js";

/** A call of a `@Bean` method returns the shared bean, also when a subclass overrides the method. */
export const beanMethodSteps: StepSource = ({ types }) => {
  const factoriesOf = oncePer((type: NamedType) =>
    methodsOf(types, type).filter(({ member }) => useOf(member, "Bean")),
  );
  return ({ bean, type, method }) => {
    if (bean.origin.kind === "method" || !bean.exact) return [];
    const inherited = (): Method | undefined =>
      factoriesOf(type).find(({ member }) => member.name === method.name)?.member;
    const factory = types.get(type.key)?.extends.length ? inherited() : method;
    const use = factory && useOf(factory, "Bean");
    if (!use) return [];
    const [name] = beanNamesOf(use, method.name);
    const step = containerStep("bean", `@Bean ${name}`, ORDER.beanMethod, use.at);
    return [{ ...step, kind: "bean-method", bean: name, async: method.result === "promise" }];
  };
};

export const lookupSteps: StepSource =
  (linker) =>
  ({ bean, method, declaring }) => {
    const use = useOf(method, "Lookup");
    if (!use) return [];
    const type = awaited(substitute(method.returns, linker.types.bindings(declaring)));
    const slot = { name: method.name, type, optional: false, annotations: method.annotations, at: method.at };
    const name = stringOf(use.args[0]);
    const injection = name === undefined ? byType(linker, slot, bean, "one", type) : namedBean(linker, slot, name);
    bean.lookups.push({ ...injection, deferred: true });
    const step = containerStep("lookup", "@Lookup", ORDER.replacesBody, use.at);
    return [{ ...step, kind: "lookup", supply: injection.supply, async: method.result === "promise" }];
  };
