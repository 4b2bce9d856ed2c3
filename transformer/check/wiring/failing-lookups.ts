import type { Finding } from "../../messages/finding.js";
import * as messages from "../../messages/wiring.js";
import type { Call } from "../../model/model.js";
import type { Bean } from "../../graph/graph.js";
import { stringOf } from "../../model/values.js";
import { awaitedPath } from "./awaited-beans.js";
import { lookupOf, subjectsAskedBy, type Lookup } from "./lookups.js";
import { nearMisses } from "./near-misses.js";
import { resolve } from "./resolution.js";
import type { Subject } from "./subject.js";
import { proveAlways, type Outcome } from "../../graph/scenarios.js";

/** Whether the context may be one that the build knows nothing about. */
const makesOtherContexts = ({ name, args }: Call): boolean =>
  name === "createXmlContext" ||
  ((name === "ApplicationContext" || name === "createContext") && args[0]?.value.kind !== "reference");

/** `getBean("name", Class)`, where each singleton of that name is certainly of another class. */
function wrongClass(subject: Subject, { args, at }: Call, { name, candidates }: Lookup): Finding | undefined {
  const { types } = subject;
  const required = args.length === 2 && args[1]!.value.kind === "reference" ? args[1]!.value.key : undefined;
  if (name === undefined || !required || candidates.length === 0 || subject.isOpen) return undefined;
  const isOther = ({ scope, exact, product }: Bean): boolean =>
    scope === "singleton" && !product && !!exact && !types.isSubtype(exact.key, required);
  if (types.get(required)?.origin !== "project" || !candidates.every(isOther)) return undefined;
  const misses = candidates.map((bean) => ({
    at: bean.at,
    why: `'${name}' is a ${types.text(bean.exact!)}.`,
    fix: "Correct the name or the class.",
  }));
  const wanted = `of type ${types.get(required)!.name} named '${name}'`;
  return messages.failingLookup({ at, root: subject.application.root.name, wanted, known: [], misses });
}

function failureIn(subject: Subject, call: Call): Finding | undefined {
  const lookup = lookupOf(subject, call);
  if (!lookup || call.name === "getBeanProvider") return undefined;
  const { name, type, candidates } = lookup;
  const { at } = call;
  const root = subject.application.root.name;
  // The call may well stand under a test of the profile, so only what fails everywhere is refused.
  const fault = proveAlways(subject, (world): Outcome<{ tied: readonly Bean[] } | { path: readonly Bean[] }> => {
    const { chosen, tied } = resolve(subject, world, candidates);
    const isMany = call.name === "getBeansOfType";
    if (!chosen && !isMany) return { tied };
    if (call.name === "getBeanAsync") return "fine";
    const path = (isMany ? candidates.filter(world.has) : [chosen!])
      .map((bean) => awaitedPath(subject, world, bean, name))
      .find(Boolean);
    return path ? { path } : "fine";
  });
  if (!fault) return wrongClass(subject, call, lookup);
  if ("path" in fault)
    return messages.asyncBehindSync({
      at,
      path: fault.path,
      what: `${call.name}()`,
      fix: "Await getBeanAsync() instead",
    });
  if (subject.isOpen || lookup.isUncertain) return undefined;
  const wanted = type ? `of type ${subject.types.text(type)}` : `named '${name}'`;
  if (fault.tied.length > 0) return messages.ambiguousLookup({ at, root, wanted, tied: fault.tied });
  const known = subject.lineage.flatMap(({ beans }) => beans.flatMap((bean) => [bean.name, ...bean.aliases]));
  return messages.failingLookup({ at, root, wanted, name, known, misses: type ? nearMisses(subject, type) : [] });
}

/** A `getBean` that fails in every application that it may be asking. Tests and `try` blocks may want it to. */
export function failingLookups(subjects: readonly Subject[], isTest: (path: string) => boolean): Finding[] {
  const calls = subjects[0]?.calls ?? [];
  const hasOthers = calls.some(makesOtherContexts);
  const tested = new Set(
    calls.filter(({ name }) => name.startsWith("contains")).map(({ args }) => stringOf(args[0]?.value)),
  );
  return calls.flatMap((call) => {
    const name = stringOf(call.args[0]?.value);
    const isLibrary = subjects[0]!.model.files.some((file) => file.library && file.path === call.at.file);
    if (!call.name.startsWith("getBean") || call.inTry || isLibrary || isTest(call.at.file)) return [];
    if ((name !== undefined && tested.has(name)) || (hasOthers && !call.root)) return [];
    const failures = subjectsAskedBy(subjects, call).map((subject) => failureIn(subject, call));
    return failures.every(Boolean) ? (failures[0] ?? []) : [];
  });
}
