import { nearest } from "../../messages/nearest.js";
import { unknownProxyBean } from "../../messages/proxies.js";
import type { Call } from "../../model/model.js";
import type { Application } from "../../model/plan.js";
import { TAKE_BEAN_NAMES } from "../../model/proxies.js";
import { option, partsOf, stringsOf } from "../../model/values.js";
import { namesIn } from "../../../runtime/proxy/name-pattern.js";
import type { Rule } from "../rule.js";

const OPTIONS = ["interceptorNames", "targetName", "targetBeanName", "beanNames"];

const has = (application: Application | undefined, name: string): boolean =>
  !!application && (application.beansNamed(name).length > 0 || has(application.parent, name));

/** Whether the call stands in a class that gives the application a bean. */
const belongsTo = ({ beans }: Application, { within }: Call): boolean =>
  beans.some(({ origin }) => origin.kind === "method" && origin.declaring.key === within);

/** The beans that proxies name in their options must exist. */
export const proxyBeanNames: Rule = (model, { applications }) => {
  const calls = model.files.flatMap((file) => file.calls);
  // Beans that are registered by hand may have any name.
  if (calls.some(({ name }) => name.startsWith("register"))) return [];
  const named = calls
    .filter(({ name }) => TAKE_BEAN_NAMES.includes(name))
    .flatMap((call) =>
      call.args.flatMap(({ value, at }) => OPTIONS.map((key) => ({ call, at, key, given: option(value, key) }))),
    );
  return named.flatMap(({ call, at, key, given }) =>
    applications
      .filter((application) => belongsTo(application, call))
      .flatMap((application) =>
        stringsOf(...(given ? partsOf(given).filter(({ kind }) => kind === "constant") : []))
          .flatMap(namesIn)
          .filter((name) => !name.includes("*") && !has(application, name.replace(/^&/, "")))
          .map((name) => {
            const suggestion = nearest(
              name,
              application.beans.map((bean) => bean.name),
            );
            return unknownProxyBean({ at, option: key, name, root: application.root.name, nearest: suggestion });
          }),
      ),
  );
};
