// An application, with what the program says about how it is run.
import type { Value } from "../../model/declarations.js";
import type { Call, Model } from "../../model/model.js";
import type { Application, Bean } from "../../graph/graph.js";
import type { TypeIndex } from "../../model/type-index.js";
import { constantOf, itemsOf, option, referencesOf, stringsOf, useOf } from "../../model/values.js";

export interface Subject {
  readonly model: Model;
  readonly types: TypeIndex;
  readonly application: Application;
  /** The application, then its parents. */
  readonly lineage: readonly Application[];
  /** The beans whose wiring is the build's to prove: not those that are registered at run time. */
  readonly beans: readonly Bean[];
  /** Every call of Weftly's in the project. */
  readonly calls: readonly Call[];
  /** Declared on the root, or spelled out where a context is made. */
  readonly profileSets: readonly (readonly string[])[];
  readonly overriding: boolean;
  readonly circular: boolean;
  /** A context of it may hold beans that the build does not know. */
  readonly isOpen: boolean;
  /** The subject that a bean belongs to: this one or a parent. */
  readonly homeOf: (bean: Bean) => Subject;
  /** A bean's place in its application's registration order. */
  readonly indexOf: (bean: Bean) => number;
}

const STARTS = new Set(["createContext", "ApplicationContext"]);

const isKnown = (value: Value): boolean =>
  value.kind === "constant" || (value.kind === "array" && value.items.every(isKnown));
const profilesIn = (value: Value): string[] => stringsOf(value).flatMap((text) => text.match(/[^\s,]+/g) ?? []);

/** The options of each call that makes a context of the root. */
function startOptions(calls: readonly Call[], { root }: Application): (Value | undefined)[] {
  return calls
    .filter(({ name, args }) => STARTS.has(name) && referencesOf(args[0]?.value)[0] === root.key)
    .map(({ args }) => args[1]?.value);
}

function profileSetsOf(application: Application, starts: readonly (Value | undefined)[]): string[][] {
  const declared = itemsOf(option(useOf(application.root, "Application")?.args[0], "profiles"));
  // A child also has its parent's profiles.
  const spelled = starts.flatMap((options) => (option(options, "parent") ? [] : (option(options, "profiles") ?? [])));
  const sets = [...declared, ...spelled].filter(isKnown).map(profilesIn);
  return [...new Map(sets.map((set) => [set.toSorted().join(), set])).values()];
}

export function subjectOf(model: Model, application: Application): Subject {
  const calls = model.files.flatMap((file) => file.calls);
  const starts = startOptions(calls, application);
  const parent = application.parent && subjectOf(model, application.parent);
  const indexes = new Map(application.beans.map((bean, index) => [bean, index]));
  /** An option is taken to be on if any call may switch it on. */
  const mayAllow = (name: string): boolean =>
    starts.some((options) => option(options, name) && constantOf(option(options, name)) !== false);
  const bringsBeans = (options: Value | undefined): boolean =>
    options?.kind === "dynamic" || !!option(options, "beans") || (!parent && !!option(options, "parent"));
  const subject: Subject = {
    model,
    types: model.types,
    application,
    lineage: [application, ...(parent?.lineage ?? [])],
    beans: application.beans.filter(({ template }) => !template),
    calls,
    profileSets: profileSetsOf(application, starts),
    overriding: !!application.allowBeanDefinitionOverriding || mayAllow("allowBeanDefinitionOverriding"),
    circular: application.allowCircularReferences !== false || mayAllow("allowCircularReferences"),
    isOpen:
      !!parent?.isOpen ||
      starts.some(bringsBeans) ||
      calls.some(
        ({ name, args }) => name === "ApplicationContext" && referencesOf(args[0]?.value)[0] === application.root.key,
      ) ||
      application.beans.some(
        ({ template, keys }) =>
          template || [...keys].some((key) => /^weftly#Bean(Factory|DefinitionRegistry)PostProcessor$/.test(key)),
      ),
    homeOf: (bean) => (indexes.has(bean) || !parent ? subject : parent.homeOf(bean)),
    indexOf: (bean) => indexes.get(bean) ?? parent?.indexOf(bean) ?? -1,
  };
  return subject;
}
