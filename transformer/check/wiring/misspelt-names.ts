// Scopes and profiles may come at run time, so an unknown name is no error. One that is nearly a known one is a slip.
import { editDistance } from "../../../runtime/text/nearest.js";
import { definedBeans } from "../../graph/applications.js";
import { leavesOf, profileNamesIn } from "../../graph/conditions.js";
import { misspeltProfile, misspeltScope } from "../../messages/no-effect.js";
import type { Call } from "../../model/model.js";
import { entriesOf, option, stringsOf, useOf } from "../../model/values.js";
import { forEachApplication } from "../rule.js";

const SCOPES = ["singleton", "prototype", "request", "session"];

const lettersOf = (name: string): string => [...name].sort().join("");

/** Stricter than `nearest`, as the name may be right: `version` is not `session`, and `dev2` is not `dev`. */
function meantBy(written: string, known: readonly string[]): string | undefined {
  if (known.includes(written)) return undefined;
  const name = written.trim().toLowerCase();
  const allowed = Math.min(2, Math.floor(name.length / 4));
  return known.find((each) => {
    const other = each.toLowerCase();
    if (name.replace(/\d/g, "") === other.replace(/\d/g, "")) return name === other;
    const distance = editDistance(name, other);
    return distance <= allowed || (distance === 2 && name.length > 2 && lettersOf(name) === lettersOf(other));
  });
}

function scopesGivenBy({ name, args }: Call): string[] {
  if (name === "registerScope") return stringsOf(args[0]?.value);
  return entriesOf(option(args[1]?.value, "scopes")).map(([scope]) => scope);
}

export const misspeltScopes = forEachApplication(({ calls }, application) => {
  const custom = definedBeans(application).filter(({ scope }) => !SCOPES.includes(scope));
  const known = custom.length > 0 ? [...SCOPES, ...calls.flatMap(scopesGivenBy)] : [];
  return custom.flatMap((bean) => {
    const meant = meantBy(bean.scope, known);
    const at = (bean.origin.kind === "other" ? undefined : useOf(bean, "Scope")?.at) ?? bean.at;
    return meant ? misspeltScope({ at, bean: bean.name, scope: bean.scope, meant }) : [];
  });
});

export const misspeltProfiles = forEachApplication((_, application) => {
  if (application.profileSets.length === 0) return [];
  const known = ["default", ...application.profileSets.flat()];
  const conditions = new Set(definedBeans(application).flatMap((bean) => leavesOf(bean.conditions)));
  return [...conditions].flatMap((condition) =>
    (condition.kind === "profile" ? condition.expressions.flatMap((each) => profileNamesIn(each) ?? []) : []).flatMap(
      (profile) => {
        const meant = meantBy(profile, known);
        return meant ? misspeltProfile({ at: condition.at, profile, meant }) : [];
      },
    ),
  );
});
