// `@ConfigurationProperties`.
import { relaxed } from "../../../runtime/environment/property-source.js";
import type { Shape } from "../../../runtime/environment/shape.js";
import { isConstructed } from "../../graph/beans.js";
import { leavesOf } from "../../graph/conditions.js";
import type { Application, Bean, Injection } from "../../graph/graph.js";
import { candidatesFor } from "../../link/injection/candidates.js";
import { plainValue } from "../../link/injection/injections.js";
import { providedBy } from "../../link/injection/kinds.js";
import type { ApplicationLinker } from "../../link/linker.js";
import type { AnnotationUse, Slot } from "../../model/declarations.js";
import { hasIdentity } from "../../model/fits.js";
import type { SettingsMember, SettingsMembers } from "../../model/settings.js";
import type { TypeIndex } from "../../model/type-index.js";
import type { TypeKey } from "../../model/types.js";
import { constantOf, option, stringOf, stringsOf, useOf, usesOf } from "../../model/values.js";
import * as messages from "./messages.js";
import { bindableShape } from "./shapes.js";

/** A field or a constructor parameter that a setting fills. */
export type BoundField = Pick<SettingsMember, "name" | "absent" | "own"> & { readonly shape: Shape<TypeKey> };

export interface BoundSettings {
  readonly prefix: string;
  readonly fields: readonly BoundField[];
  readonly ignoreUnknownFields: ReturnType<typeof constantOf>;
  /** The keys below the prefix that something else reads. */
  readonly known: readonly string[];
}

function prefixOf({ args: [argument] }: AnnotationUse): string {
  return stringOf(argument) ?? stringOf(option(argument, "prefix")) ?? "";
}

/** What a bean takes from the settings, if it is marked so. */
export function settingsOf(types: TypeIndex, bean: Bean): SettingsMembers | undefined {
  const { origin, type } = bean;
  if (origin.kind === "method") return origin.method.settings;
  return isConstructed(bean) && type.kind === "named" ? types.get(type.key)?.settings : undefined;
}

function boundField(linker: ApplicationLinker, member: SettingsMember): BoundField {
  const { name, at, absent, own } = member;
  return { name, shape: bindableShape(linker, member, name, at) ?? "unknown", absent, own };
}

/** A parameter of a settings class's constructor is a setting, unless it is a bean. */
export function settingsArgument(linker: ApplicationLinker, slot: Slot, bean: Bean): Injection | undefined {
  const member = settingsOf(linker.types, bean)?.args.find(({ name }) => name === slot.name);
  if (!member || useOf(slot, "Autowired", "Resource", "Qualifier", "Lazy") || providedBy(slot.type)) return undefined;
  const wanted = slot.type.kind === "array" ? slot.type.element : slot.type;
  if (hasIdentity(wanted) && candidatesFor(linker, wanted).some((other) => other !== bean)) return undefined;
  const prefix = prefixOf(useOf(bean, "ConfigurationProperties")!);
  const supply = { kind: "setting-below", prefix, field: boundField(linker, member) } as const;
  return plainValue(slot, supply, `a setting below ${JSON.stringify(prefix)}`);
}

/** The keys that an application's conditions and `@RequiredProperties` read. */
function otherKeysOf({ beans }: Application): string[] {
  const keys = beans.flatMap((bean) => [
    ...leavesOf(bean.conditions).flatMap((condition) => (condition.kind === "property" ? condition.name : [])),
    ...stringsOf(...usesOf(bean, "RequiredProperties").flatMap(({ args }) => args)),
  ]);
  return [...new Set(keys)];
}

/** Notes which fields of a settings bean are filled. */
export function bindSettings(linker: ApplicationLinker, bean: Bean): void {
  const { types, application, report } = linker;
  const members = settingsOf(types, bean);
  if (!members) return;
  const use = useOf(bean, "ConfigurationProperties")!;
  const prefix = prefixOf(use);
  if (!/^([^\s.${}:=,*]+(\.[^\s.${}:=,*]+)*)?$/.test(prefix)) report(messages.invalidPrefix({ at: use.at, prefix }));
  if (members.args.length + members.fields.length === 0) {
    const problem = "There is no public field, setter or constructor parameter to fill.";
    report(messages.nothingToBind({ at: use.at, name: use.name, problem }));
  }
  bean.facts.settings = {
    prefix,
    fields: members.fields.map((field) => boundField(linker, field)),
    ignoreUnknownFields: constantOf(option(use.args[0], "ignoreUnknownFields")),
    known: otherKeysOf(application).filter((key) => relaxed(key).startsWith(`${relaxed(prefix)}.`)),
  };
}
