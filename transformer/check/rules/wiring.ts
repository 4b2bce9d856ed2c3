import type { Finding } from "../../messages/finding.js";
import { clashingIntroductions } from "../aspects/clashing-introductions.js";
import type { Rule } from "../rule.js";
import { absentSiblings } from "../wiring/absent-siblings.js";
import { awaitedBeans } from "../wiring/awaited-beans.js";
import { capturedScopes } from "../wiring/captured-scopes.js";
import { cycles } from "../wiring/cycles.js";
import { duplicateNames } from "../wiring/duplicate-names.js";
import { failingLookups } from "../wiring/failing-lookups.js";
import { genericBeans } from "../wiring/generic-beans.js";
import { idleInjections } from "../wiring/idle-injections.js";
import { misspeltProfiles, misspeltScopes } from "../wiring/misspelt-names.js";
import { subjectOf, type Subject } from "../wiring/subject.js";
import { unknownDependsOn } from "../wiring/unknown-depends-on.js";
import { unmetInjections } from "../wiring/unmet-injections.js";

/** A new rule about one application's wiring gets a line here. */
const PROOFS: readonly ((subject: Subject) => Finding[])[] = [
  duplicateNames,
  unmetInjections,
  unknownDependsOn,
  absentSiblings,
  cycles,
  capturedScopes,
  awaitedBeans,
  clashingIntroductions,
  misspeltScopes,
  misspeltProfiles,
];

/** The proof of each application's wiring, under its conditions and profiles. */
export const wiring: Rule = (model, { applications, rewrites, isTest }) => {
  const subjects = applications.map((application) => subjectOf(model, application));
  return [
    ...subjects.flatMap((subject) => PROOFS.flatMap((proof) => proof(subject))),
    ...subjects.flatMap((subject) => idleInjections(subject, isTest)),
    ...subjects.flatMap((subject) => genericBeans(subject, rewrites)),
    ...failingLookups(subjects, isTest),
  ];
};
