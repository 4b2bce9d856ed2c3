// A bean's schedules and durable listeners, and the queue that they need.
import { resolved, type Described } from "../../../runtime/data/data-type.js";
import { holderOf, knownTypeOf, stepsOf } from "../../graph/beans.js";
import type { Bean, Feature, Listener } from "../../graph/graph.js";
import { possibleTargetsOf } from "../../graph/targets.js";
import { memberRefOf } from "../../link/beans/callbacks.js";
import type { ApplicationLinker } from "../../link/linker.js";
import type { AnnotationUse, Method } from "../../model/declarations.js";
import { classesIn } from "../../model/described.js";
import { baseFirst, methodsOf, nearestOnly, type Inherited } from "../../model/inherited.js";
import { startsOnLoad } from "../../model/model.js";
import type { TypeIndex } from "../../model/type-index.js";
import type { NamedType, TypeKey } from "../../model/types.js";
import { optionsText } from "../../model/value-text.js";
import { constantOf, option, stringOf, useOf, usesOf } from "../../model/values.js";
import { collaborator, noteUses } from "../wrappers/collaborators.js";
import { asyncUseAt } from "./async.js";
import type { Job } from "./index.js";
import { classOf, unstorableSubclassPartOf, withSubclasses } from "./storable.js";

const QUEUE: NamedType = { kind: "named", key: "weftly#JobQueue", args: [] };

function jobOf(types: TypeIndex, bean: Bean, { member, declaration }: Inherited<Method>, use: AnnotationUse): Job {
  const holder = holderOf(types, use, bean, knownTypeOf(bean)!);
  return { label: `${declaration.name}.${member.name}`, use, holder };
}

/**
 * An event's description, with only the subclasses that can be stored and that the table may import. An instance of any
 * other is refused when it is published.
 */
function withUsableSubclasses(
  { types, files, isTest, application }: ApplicationLinker,
  event: Described<TypeKey>,
): Described<TypeKey> {
  const own = new Set(classesIn(withSubclasses(event, () => false)));
  return withSubclasses(event, (subclass) => {
    const key = classOf(resolved(subclass, event.shared));
    const file = key && files.get(types.get(key)?.at.file ?? "");
    const mustNotLoad = file && file.path !== application.root.at.file && (isTest(file.path) || startsOnLoad(file));
    return own.has(key!) || (!mustNotLoad && !unstorableSubclassPartOf(types, subclass, event.shared));
  });
}

function linkListener(
  linker: ApplicationLinker,
  bean: Bean,
  methods: readonly Inherited<Method>[],
  listener: Listener,
): Listener {
  const { name, owner } = listener.member;
  const named = methods.filter(({ member }) => member.name === name);
  const declared = named.find(({ declaring }) => declaring.key === owner) ?? named[0];
  if (!declared) return listener;
  const event = listener.use?.name === "DurableEventListener" && declared.member.described?.event;
  if (event)
    return {
      ...listener,
      durable: { ...jobOf(linker.types, bean, declared, listener.use!), type: withUsableSubclasses(linker, event) },
    };
  const { declaring, declaration, member: method } = name.startsWith("#") ? declared : named[0]!;
  const site = { bean, type: knownTypeOf(bean)!, declaring, declaration, method };
  const isAsync = asyncUseAt(linker.types, site);
  return isAsync ? { ...listener, isAsync: true } : listener;
}

function linkQueue(linker: ApplicationLinker, bean: Bean, label: string, { name, at }: AnnotationUse): void {
  const injection = collaborator(linker, QUEUE, `@${name}`, at);
  bean.facts.jobQueue = { injection, label };
  // The proof of the wiring reports a queue that is ambiguous, or absent under some profile.
  if (injection.candidates.length > 0) bean.lookups.push(injection);
  noteUses(bean, possibleTargetsOf(injection));
}

export function linkJobs(linker: ApplicationLinker, bean: Bean): void {
  const type = bean.bare ? undefined : knownTypeOf(bean);
  const methods = type ? methodsOf(linker.types, type).filter(({ member }) => !member.static) : [];
  const scheduled = baseFirst(nearestOnly(methods.filter(({ member }) => useOf(member, "Scheduled"))));
  const schedules = scheduled.flatMap((found) =>
    usesOf(found.member, "Scheduled").map((use) => ({
      member: memberRefOf(found),
      ...jobOf(linker.types, bean, found, use),
    })),
  );
  if (schedules.length > 0) bean.facts.schedules = schedules;
  bean.listeners = bean.listeners.map((listener) => linkListener(linker, bean, methods, listener));

  const durable = bean.listeners.flatMap((listener) => listener.durable ?? []);
  for (const { label, use } of schedules)
    (bean.roles ??= []).push(`${label} is scheduled (${optionsText(linker.types, use.args[0])})`);
  for (const { label, use } of durable)
    (bean.roles ??= []).push(`${label} is the durable listener '${stringOf(use.args[0])}'`);

  const [first] = [...durable, ...schedules.filter(({ use }) => constantOf(option(use.args[0], "exclusive")) === true)];
  if (first) linkQueue(linker, bean, first.label, first.use);
}

const hasBackgroundWork = (bean: Bean): boolean =>
  !!bean.facts.schedules || !!bean.facts.jobQueue || stepsOf(bean).some(({ kind }) => kind === "async");

/** A queue alone is enough, so that the events of a listener that was removed are still reported. */
export function jobFeatures({ application: { beans } }: ApplicationLinker): Feature[] {
  const isNeeded = beans.some((bean) => hasBackgroundWork(bean) || bean.keys.has(QUEUE.key));
  return isNeeded ? [{ kind: "exported", name: "jobs", from: "weftly/jobs/internal" }] : [];
}
