import { forEachApplication } from "../../../check/rule.js";
import { chainsOf, hasCustomScope } from "../../../graph/beans.js";
import type { Application, Bean } from "../../../graph/graph.js";
import type { Finding } from "../../../messages/finding.js";
import { isCallback } from "../async.js";
import * as messages from "../messages.js";

function missingQueue({ root }: Application, { facts: { jobQueue } }: Bean): Finding[] {
  if (!jobQueue || jobQueue.injection.candidates.length > 0) return [];
  const { name, at } = jobQueue.injection;
  const what = name === "@Scheduled" ? "an exclusive @Scheduled" : `a ${name}`;
  return [messages.noJobQueue({ at, method: jobQueue.label, what, application: root.name, root: root.at })];
}

/** Background work belongs to no request or other scope, so it could never get such a bean. */
function outOfScope(bean: Bean): Finding[] {
  if (!hasCustomScope(bean)) return [];
  return [...(bean.facts.schedules ?? []), ...bean.listeners.flatMap(({ durable }) => durable ?? [])].map(
    ({ label, use }) =>
      messages.unfitJobMethod({
        at: use.at,
        decorator: use.name,
        method: label,
        why: `the bean '${bean.name}' has the scope '${bean.scope}', and background work runs outside every scope`,
        fix: "Move the method to a singleton.",
      }),
  );
}

function asyncCallbacks(bean: Bean): Finding[] {
  return chainsOf(bean).flatMap(({ declaring, method, steps }) =>
    steps
      .filter(({ kind }) => kind === "async" && isCallback(bean, method))
      .map(({ at }) =>
        messages.unfitJobMethod({
          at,
          decorator: "Async",
          method: `${declaring.name}.${method.name}`,
          why: "the container calls it to set the bean up or to destroy it, and waits for it",
          fix: "Move the work to another @Async method, and call that one without await.",
        }),
      ),
  );
}

/** A bean with background work needs a queue for it, and must be within that work's reach. */
export const jobBeans = forEachApplication((_, application) =>
  application.beans.flatMap((bean) => [
    ...missingQueue(application, bean),
    ...outOfScope(bean),
    ...asyncCallbacks(bean),
  ]),
);
