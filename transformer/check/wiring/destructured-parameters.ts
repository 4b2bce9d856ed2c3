import { definedBeans, visibleBeans } from "../../graph/applications.js";
import { parametersOf } from "../../graph/beans.js";
import { destructuredParameter } from "../../messages/annotations.js";
import { fits, hasIdentity } from "../../model/fits.js";
import { forEachApplication } from "../rule.js";

/** The container fills a parameter with one bean. It builds no object for `{ mailer }: Deps = {}`, so the default is used. */
export const destructuredParameters = forEachApplication(({ types }, application) =>
  definedBeans(application).flatMap((bean) =>
    parametersOf(types, bean).flatMap(({ at, name, destructured }) => {
      const injection = destructured && bean.args.find((each) => each.name === name);
      if (!injection || injection.kind === "value" || injection.candidates.length > 0) return [];
      const wanted = destructured.filter(
        ({ type }) =>
          hasIdentity(type) &&
          visibleBeans(application).some((other) => other !== bean && fits(types, other.product ?? other.type, type)),
      );
      const slots = wanted.map((each) => ({ name: each.name, type: types.text(each.type) }));
      return slots.length > 0 ? destructuredParameter({ at, slots }) : [];
    }),
  ),
);
