import { applicationsAskedBy, visibleBeans } from "../../graph/applications.js";
import { namesOf } from "../../graph/beans.js";
import type { Application, Bean, Lookup } from "../../graph/graph.js";
import { proveAlways } from "../../graph/scenarios.js";
import { targetsOf } from "../../graph/targets.js";
import type { Finding } from "../../messages/finding.js";
import * as messages from "../../messages/wiring.js";
import type { Call, Model } from "../../model/model.js";
import { stringOf } from "../../model/values.js";
import type { Rule } from "../rule.js";
import { awaitedPathsIn, type AwaitedPath } from "./awaited-paths.js";
import { nearMisses } from "./near-misses.js";

/** Whether the context may be one that the build knows nothing about. */
const makesOtherContexts = ({ name, args }: Call): boolean =>
  name === "createXmlContext" ||
  ((name === "ApplicationContext" || name === "createContext") && args[0]?.value.kind !== "reference");

/** `getBean("name", Class)`, where each singleton of that name is certainly of another class. */
function wrongClass(
  { types }: Model,
  application: Application,
  { call, name, candidates }: Lookup,
): Finding | undefined {
  const { args, at } = call;
  const required = args.length === 2 && args[1]!.value.kind === "reference" ? args[1]!.value.key : undefined;
  if (name === undefined || !required || candidates.length === 0 || application.isOpen) return undefined;
  const isOther = ({ scope, exact, product }: Bean): boolean =>
    scope === "singleton" && !product && !!exact && !types.isSubtype(exact.key, required);
  if (types.get(required)?.origin !== "project" || !candidates.every(isOther)) return undefined;
  const misses = candidates.map((bean) => ({
    at: bean.at,
    why: `'${name}' is a ${types.text(bean.exact!)}.`,
    fix: "Correct the name or the class.",
  }));
  const wanted = `of type ${types.get(required)!.name} named '${name}'`;
  return messages.failingLookup({ at, root: application.root.name, wanted, known: [], misses });
}

function failureOf(
  model: Model,
  application: Application,
  lookup: Lookup,
  awaitedPath: AwaitedPath,
): Finding | undefined {
  const { call, kind, name, type, choice } = lookup;
  const { at } = call;
  const root = application.root.name;
  // The call may well stand under a test of the profile, so only what fails everywhere is refused.
  const fault = proveAlways(application, [], (scenario) => {
    const targets = targetsOf(scenario, lookup);
    if (kind === "one" && targets.length === 0) return { tied: scenario.read(choice).tied };
    if (call.name === "getBeanAsync") return undefined;
    const path = targets.map((bean) => awaitedPath(scenario, bean, name)).find(Boolean);
    return path && { path };
  });
  if (!fault) return wrongClass(model, application, lookup);
  const { path, tied } = fault;
  if (path) return messages.asyncBehindSync({ at, path, what: `${call.name}()`, fix: "Await getBeanAsync() instead" });
  if (application.isOpen || lookup.isUncertain) return undefined;
  const wanted = type ? `of type ${model.types.text(type)}` : `named '${name}'`;
  if (tied.length > 0) return messages.ambiguousLookup({ at, root, wanted, tied });
  const known = visibleBeans(application).flatMap(namesOf);
  const misses = type ? nearMisses(model, application, type) : [];
  return messages.failingLookup({ at, root, wanted, name, known, misses });
}

/** A `getBean` that fails in every application that it may be asking. Tests and `try` blocks may want it to. */
export const failingLookups: Rule = (model, { applications, testFiles }) => {
  const { calls } = model;
  const hasOthers = calls.some(makesOtherContexts);
  const tested = new Set(
    calls.filter(({ name }) => name.startsWith("contains")).map(({ args }) => stringOf(args[0]?.value)),
  );
  const awaitedPaths = new Map(applications.map((each) => [each, awaitedPathsIn(model, each)]));
  const own = model.files.flatMap((file) => (file.library || testFiles.has(file.path) ? [] : file.calls));
  return own.flatMap((call) => {
    const name = stringOf(call.args[0]?.value);
    if (!call.name.startsWith("getBean") || call.name === "getBeanProvider" || call.inTry) return [];
    if ((name !== undefined && tested.has(name)) || (hasOthers && !call.root)) return [];
    const failures = applicationsAskedBy(model, applications, call).map((application) => {
      const lookup = application.lookups.find((each) => each.call === call);
      return lookup && failureOf(model, application, lookup, awaitedPaths.get(application)!);
    });
    return failures.every(Boolean) ? (failures[0] ?? []) : [];
  });
};
