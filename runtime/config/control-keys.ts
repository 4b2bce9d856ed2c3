// The keys with which a file of settings says when it applies, and which profiles are active.
import { nearest } from "../text/nearest.js";
import { PROFILE_KEYS } from "../environment/environment.js";
import { relaxed, variableName } from "../environment/property-source.js";
import { fileProblem } from "./file-problem.js";
import type { SettingsDocument } from "./formats/document.js";

const [ACTIVE] = PROFILE_KEYS;
const ON_PROFILE = "weftly.config.activate.on-profile";
const OURS = [
  ACTIVE,
  ON_PROFILE,
  "weftly.jobs.enabled",
  ...["basename", "default-locale", "encoding"].map((name) => `weftly.messages.${name}`),
  ...["timeout", "max-size"].map((name) => `weftly.resources.${name}`),
];

/** A document that Spring Boot keeps to a profile must not apply everywhere, so its spellings count too. */
const CONDITIONS = [relaxed(ON_PROFILE), "spring.config.activate.onprofile", "spring.profiles"];

/** Spring Boot's keys that would change which settings and messages are read. */
const IDLE: readonly (readonly [key: RegExp, fix: string])[] = [
  [/^\w+\.profiles\.(include|group|default)\b/, `Write ${ACTIVE}.`],
  [/^\w+\.config\.(import|(additional)?location|name)$/, "Name the file in @PropertySource."],
  [/^spring\.messages\.(basename|encoding)$/, "Start the key with weftly in place of spring."],
];

function fixFor(name: string, variables: boolean): string | undefined {
  const fix = IDLE.find(([pattern]) => pattern.test(name))?.[1];
  if (fix || variables || !name.startsWith("weftly.") || OURS.map(relaxed).includes(name)) return fix;
  const near = nearest(name, OURS);
  return near ? `Did you mean ${near}?` : `Weftly's keys are: ${OURS.join(", ")}.`;
}

/** Returns the profile expressions that a document is for, and warns of keys that only look as if they had an effect. */
export function readControlKeys(
  { file, properties, lines }: SettingsDocument,
  variables: boolean,
  isBase: boolean,
): string[] {
  const byName = new Map<string, string[]>();
  for (const key of lines.keys()) {
    if (!/^(spring|weftly)[._]/i.test(key)) continue;
    const name = relaxed(variables ? key.replaceAll("_", ".") : key).replace(/\.\d+$/, "");
    byName.set(name, [...(byName.get(name) ?? []), key]);
  }
  const valuesOf = (name: string): string[] => byName.get(name)?.map((key) => properties[key]!) ?? [];
  const onProfile = CONDITIONS.flatMap(valuesOf).flatMap((list) => list.split(","));
  for (const [name, [key]] of byName) {
    const line = lines.get(key!)!;
    if (CONDITIONS.includes(name)) continue;
    if (/^\w+\.config\.activate\b/.test(name)) {
      throw fileProblem(file, line, `${key} is not known, so these settings would always apply. Write ${ON_PROFILE}.`);
    }
    if (PROFILE_KEYS.some((each) => each === name) && (onProfile.length || !isBase)) {
      throw fileProblem(file, line, "Settings for a profile cannot activate profiles. Move this key to the base file.");
    }
    const fix = fixFor(name, variables);
    if (fix) console.warn(`weftly: ${file}:${line}: ${key} has no effect. ${fix}`);
  }
  // The environment reads the profiles as one text, also where the file has a list.
  for (const name of PROFILE_KEYS) {
    if (byName.has(name)) properties[variables ? variableName(name) : name] = valuesOf(name).join();
  }
  return onProfile;
}
