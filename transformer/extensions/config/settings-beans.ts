// `@ConfigurationProperties`.
import { relaxed } from "../../../runtime/environment/property-source.js";
import * as messages from "./messages.js";
import { call, type Code } from "../../lower/code.js";
import type { AnnotationUse, Slot } from "../../model/declarations.js";
import { hasIdentity } from "../../model/fits.js";
import { isConstructed, type Bean, type Condition, type Injection } from "../../graph/graph.js";
import type { SettingsMember, SettingsMembers } from "../../model/settings.js";
import type { TypeIndex } from "../../model/type-index.js";
import { constantOf, option, stringOf, stringsOf, useOf, usesOf } from "../../model/values.js";
import { candidatesFor } from "../../link/injection/candidates.js";
import { otherValue } from "../../link/injection/kinds.js";
import type { ApplicationLinker } from "../../link/linker.js";
import { shapeCode } from "./shape-code.js";

function prefixOf({ args: [argument] }: AnnotationUse): string {
  return stringOf(argument) ?? stringOf(option(argument, "prefix")) ?? "";
}

/** What a bean takes from the settings, if it is marked so. */
export function settingsOf(types: TypeIndex, bean: Bean): SettingsMembers | undefined {
  const { origin, type } = bean;
  if (origin.kind === "method") return origin.method.settings;
  return isConstructed(bean) && type.kind === "named" ? types.get(type.key)?.settings : undefined;
}

function fieldCode(linker: ApplicationLinker, member: SettingsMember): Code {
  const { name, at, absent, own } = member;
  return { name, shape: shapeCode(linker, member, name, at) ?? "unknown", absent, own };
}

/** A parameter of a settings class's constructor is a setting, unless it is a bean. */
export function settingsArgument(linker: ApplicationLinker, slot: Slot, bean: Bean): Injection | undefined {
  const { types, application } = linker;
  const member = settingsOf(types, bean)?.args.find(({ name }) => name === slot.name);
  if (!member || useOf(slot, "Autowired", "Resource", "Qualifier", "Lazy")) return undefined;
  const wanted = slot.type.kind === "array" ? slot.type.element : slot.type;
  if (hasIdentity(wanted) && candidatesFor(types, application, wanted, undefined).some((other) => other !== bean))
    return undefined;
  return otherValue(
    slot,
    call("settingBelow", prefixOf(useOf(bean, "ConfigurationProperties")!), fieldCode(linker, member)),
  );
}

function keysIn(condition: Condition): string[] {
  if (condition.kind === "any") return condition.options.flat().flatMap(keysIn);
  return condition.kind === "property" ? [condition.name] : [];
}

/** Adds to each settings bean's row the fields to fill. */
export function linkSettingsBeans(linker: ApplicationLinker, beans: readonly Bean[]): void {
  const { types, application, report } = linker;
  const bound = beans.filter((bean) => settingsOf(types, bean));
  const otherKeys =
    bound.length === 0
      ? []
      : application.beans.flatMap((bean) => [
          ...bean.conditions.flatMap(keysIn),
          ...stringsOf(...usesOf(bean, "RequiredProperties").flatMap(({ args }) => args)),
        ]);
  for (const bean of bound) {
    const { args, fields } = settingsOf(types, bean)!;
    const use = useOf(bean, "ConfigurationProperties")!;
    const prefix = prefixOf(use);
    if (!/^([^\s.${}:=,*]+(\.[^\s.${}:=,*]+)*)?$/.test(prefix)) report(messages.invalidPrefix({ at: use.at, prefix }));
    if (args.length + fields.length === 0) {
      const problem = "There is no public field, setter or constructor parameter to fill.";
      report(messages.nothingToBind({ at: use.at, name: use.name, problem }));
    }
    const known = [...new Set(otherKeys)].filter((key) => relaxed(key).startsWith(`${relaxed(prefix)}.`));
    const settings = {
      prefix,
      fields: fields.map((field) => fieldCode(linker, field)),
      ignoreUnknownFields: constantOf(option(use.args[0], "ignoreUnknownFields")),
      known: known.length > 0 ? known : undefined,
    };
    bean.extra = { ...bean.extra, settings };
  }
}
