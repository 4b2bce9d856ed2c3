import { definedBeans } from "../../graph/applications.js";
import { misnamedContextBean } from "../../messages/contexts.js";
import { forEachApplication } from "../rule.js";

const NAMES = { ApplicationEventMulticaster: "applicationEventMulticaster", LifecycleProcessor: "lifecycleProcessor" };

/** As in Spring, a context finds its multicaster and its lifecycle processor by name alone. */
export const misnamedContextBeans = forEachApplication((_, application) =>
  Object.entries(NAMES).flatMap(([type, name]) =>
    definedBeans(application)
      .filter(
        (bean) => bean.keys.has(`weftly#${type}`) && !application.byName.has(name) && !application.users.has(bean),
      )
      .map((bean) => misnamedContextBean({ at: bean.at, bean: bean.name, type, name })),
  ),
);
