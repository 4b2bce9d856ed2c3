// What the root, and the calls that start it, say about how an application is run.
import type { Application } from "../graph/graph.js";
import type { Value } from "../model/declarations.js";
import { constantOf, itemsOf, option, referencesOf, stringsOf, useOf } from "../model/values.js";
import type { ApplicationDraft } from "./hooks.js";
import type { Linker } from "./linker.js";

type StartSettings = Pick<Application, "options" | "allowsOverriding" | "allowsCycles" | "profileSets" | "isOpen">;

const STARTS = ["createContext", "ApplicationContext"];
const ADDS_BEANS = ["weftly#BeanFactoryPostProcessor", "weftly#BeanDefinitionRegistryPostProcessor"];

const isKnown = (value: Value): boolean =>
  value.kind === "constant" || (value.kind === "array" && value.items.every(isKnown));
const profilesIn = (value: Value): string[] => stringsOf(value).flatMap((text) => text.match(/[^\s,]+/g) ?? []);

function profileSetsOf(declared: Value | undefined, given: readonly (Value | undefined)[]): string[][] {
  // A child also has its parent's profiles.
  const spelled = given.flatMap((options) => (option(options, "parent") ? [] : (option(options, "profiles") ?? [])));
  const sets = [...itemsOf(option(declared, "profiles")), ...spelled].filter(isKnown).map(profilesIn);
  return [...new Map(sets.map((set) => [set.toSorted().join(), set])).values()];
}

export function startSettingsOf({ model, hooks }: Linker, { root, parent, beans }: ApplicationDraft): StartSettings {
  const declared = useOf(root, "Application")?.args[0];
  const starters = [...STARTS, ...hooks.flatMap(({ starts }) => starts ?? [])];
  const starts = model.calls.filter(
    ({ name, args }) => starters.includes(name) && referencesOf(args[0]?.value)[0] === root.key,
  );
  const given = starts.map(({ args }) => args[1]?.value);
  const flag = (name: string): boolean | undefined => constantOf(option(declared, name)) as boolean | undefined;
  /** An option is taken to be on if any call may switch it on. */
  const mayAllow = (name: string): boolean =>
    given.some((options) => option(options, name) && constantOf(option(options, name)) !== false);
  const bringsBeans = (options: Value | undefined): boolean =>
    options?.kind === "dynamic" || !!option(options, "beans") || (!parent && !!option(options, "parent"));
  const options = {
    allowBeanDefinitionOverriding: flag("allowBeanDefinitionOverriding"),
    allowCircularReferences: flag("allowCircularReferences"),
  };
  return {
    options,
    allowsOverriding: !!options.allowBeanDefinitionOverriding || mayAllow("allowBeanDefinitionOverriding"),
    allowsCycles: options.allowCircularReferences !== false || mayAllow("allowCircularReferences"),
    profileSets: profileSetsOf(declared, given),
    isOpen:
      !!parent?.isOpen ||
      given.some(bringsBeans) ||
      starts.some(({ name }) => name === "ApplicationContext") ||
      beans.some(({ template, inner, keys }) => (template && !inner) || ADDS_BEANS.some((key) => keys.has(key))),
  };
}
