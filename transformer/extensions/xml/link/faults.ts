// When a fault in a bean file fails the build. Under a profile that the root never uses, it fails only a start with
// that profile.
import { matchesProfiles } from "../../../../runtime/environment/profiles.js";
import type { Condition, Graph } from "../../../graph/graph.js";
import { newBean } from "../../../link/beans/define.js";
import type { ApplicationDraft } from "../../../link/hooks.js";
import type { Linker } from "../../../link/linker.js";
import { startSettingsOf } from "../../../link/start-settings.js";
import type { Finding } from "../../../messages/finding.js";
import { placeText } from "../../../model/place.js";
import { ANY_TYPE } from "../../../model/types.js";
import { itemsOf, option, stringsOf, useOf } from "../../../model/values.js";
import { beanFilesOf, type BeanFileImport, type ImportProblem } from "../bean-files.js";
import { faultUnderProfile } from "../messages.js";
import { profileConditions } from "./variants.js";

/** The linking of one application, as far as its faults go. */
export interface FaultLinker extends Linker {
  readonly draft: ApplicationDraft;
  /** The sets of profiles that the program says it starts the root with. */
  readonly profileSets: readonly (readonly string[])[];
  /** Those of them that the root itself lists. */
  readonly listedSets: readonly (readonly string[])[];
}

export function faultLinker(linker: Linker, draft: ApplicationDraft): FaultLinker {
  const { profileSets } = startSettingsOf(linker, draft);
  // A child also has its parent's profiles.
  const inherited = draft.parent?.profileSets ?? [];
  const joined = inherited.flatMap((above) => profileSets.map((own) => [...above, ...own]));
  const listed = itemsOf(option(useOf(draft.root, "Application")!.args[0], "profiles"));
  const listedSets = listed.map((set) => stringsOf(set).flatMap((names) => names.split(/\s*,\s*/)));
  return { ...linker, draft, listedSets, profileSets: [...profileSets, ...inherited, ...joined] };
}

const fit = (when: readonly string[], active: readonly string[]): boolean =>
  when.every((profile) => matchesProfiles(profile, active));

export const isListed = ({ listedSets }: FaultLinker, when: readonly string[]): boolean =>
  listedSets.some((active) => fit(when, active));

/** Any program can be started with no profile at all. */
const isUsed = ({ profileSets }: FaultLinker, when: readonly string[]): boolean =>
  [[], ...profileSets].some((active) => fit(when, active));

/** Makes a start fail with `finding` if the conditions hold. */
export function refuseStart({ draft }: FaultLinker, { at, message }: Finding, conditions: readonly Condition[]): void {
  draft.features.push({ kind: "xml-refusal", problem: `${placeText(at)}: ${message}`, conditions });
}

/** The linker for what stands under the profile expressions `when`, in a file that is imported under `conditions`. */
export function under<L extends FaultLinker>(linker: L, when: readonly string[], conditions: readonly Condition[]): L {
  if (isUsed(linker, when)) return linker;
  const report = (finding: Finding): void => {
    const { at, severity, message } = finding;
    if (severity === "error") refuseStart(linker, finding, [...conditions, ...profileConditions(when, at)]);
    // A root that lists no profiles may be started with any.
    if (linker.listedSets.length > 0) return;
    linker.report(severity === "error" ? faultUnderProfile({ at, fault: message, when }) : finding);
  };
  return { ...linker, report };
}

function withoutRepeatedNamespaces(
  problems: readonly ImportProblem[],
  keyOf: (problem: ImportProblem) => unknown,
): ImportProblem[] {
  const seen = new Set<string>();
  return problems.filter((problem) => {
    const key = `${problem.namespace} ${String(keyOf(problem))}`;
    return problem.namespace === undefined || (!seen.has(key) && !!seen.add(key));
  });
}

/** Reports what reading an application's files found. An unknown namespace is one fault, however often it is used. */
export function reportReading(
  linker: FaultLinker,
  imports: readonly BeanFileImport[],
  conditions: readonly Condition[],
): void {
  const { draft, model } = linker;
  (draft.facts.beanFileImports ??= []).push(...imports.map((each) => beanFilesOf(linker).imports.indexOf(each)));
  const problems = imports.flatMap((each) => each.problems);
  // Each unused profile needs a refusal of its own.
  const distinct = withoutRepeatedNamespaces(problems, ({ when }) => isUsed(linker, when) || when);
  for (const { finding, when, namespace } of distinct) {
    under(linker, when, conditions).report(finding);
    if (namespace === undefined || !isUsed(linker, when)) continue;
    // Its elements may define any bean, so that no bean is reported as missing too.
    draft.facts.lacksUnreadBeans = true;
    const name = placeText(finding.at);
    const origin = { kind: "other", description: `from the namespace ${namespace}` } as const;
    const bean = newBean(model, {
      name,
      template: name,
      origin,
      at: finding.at,
      type: ANY_TYPE,
    });
    draft.beans.push({ ...bean, conditions: [{ kind: "registered", label: "a namespace handler", at: finding.at }] });
  }
}

/** The project's files that no application of its own imports, as in a library, are judged under every profile. */
export function reportUnusedImports(linker: Linker, { applications }: Graph): void {
  const used = new Set(applications.flatMap(({ facts }) => facts.beanFileImports ?? []));
  const problems = beanFilesOf(linker).imports.flatMap((each, index) =>
    each.isForeign || used.has(index) ? [] : each.problems,
  );
  for (const { finding } of withoutRepeatedNamespaces(problems, () => true)) linker.report(finding);
}
