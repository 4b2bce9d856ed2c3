import * as messages from "../../messages/beans.js";
import { placeText } from "../../model/place.js";
import { isCertain } from "../graph.js";
import type { Rule } from "../rule.js";

/** Two beans that always exist cannot share a name. */
export const duplicateNames: Rule = (_, { applications }) =>
  applications
    .filter((application) => !application.allowBeanDefinitionOverriding)
    .flatMap(({ beans, beansNamed }) =>
      beans.filter(isCertain).flatMap((bean) =>
        [bean.name, ...bean.aliases].flatMap((name) => {
          const first = beansNamed(name).find(isCertain)!;
          return first === bean
            ? []
            : messages.duplicateName({ at: bean.at, name, other: first.at, otherText: placeText(first.at) });
        }),
      ),
    );
