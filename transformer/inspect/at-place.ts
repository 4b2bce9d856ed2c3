// What there is to say about one declaration in the source, for an editor's hover.
import type { Subject } from "../check/wiring/subject.js";
import type { Place } from "../model/place.js";
import { chainsOf, type Bean } from "../graph/graph.js";
import { methodViews } from "./chains.js";
import { injectionView, pointsOf } from "./injections.js";
import type { Inspection } from "./inspection.js";
import { outcomeLine, stepLines } from "./text/explanations.js";
import { indented } from "./text/lines.js";

type Note = readonly [heading: string, lines: readonly string[]];

function notesOn(inspection: Inspection, subject: Subject, bean: Bean, isHere: (at: Place) => boolean): Note[] {
  const chains = methodViews(inspection, subject, bean, ({ method }) => isHere(method.at));
  const points = pointsOf(bean).filter(([{ at }, by]) => by !== "lookup" && isHere(at));
  return [
    ...chains.map(({ variant, steps }): Note => [
      `Advice${variant ? `, ${variant}` : ""}, outermost first`,
      stepLines(steps),
    ]),
    ...points.map(([injection, by]): Note => [
      "Injected",
      injectionView(inspection, subject, bean, injection, by).outcomes.map(outcomeLine),
    ]),
  ];
}

function advisedBy({ application }: Subject, isHere: (at: Place) => boolean): Note[] {
  const isAdvice = application.beans.some(({ aspect }) => aspect?.advice.some(({ method }) => isHere(method.at)));
  if (!isAdvice) return [];
  const methods = application.beans
    .flatMap(chainsOf)
    .filter(({ steps }) => steps.some((step) => step.kind === "advice" && isHere(step.advice.method.at)))
    .map(({ declaring, method }) => `${declaring.name}.${method.name}`);
  return [["Advises", methods.length > 0 ? [...new Set(methods)].sort() : ["nothing"]]];
}

/** `name` is where a declaration's name starts. What several beans or applications agree on is said once. */
export function linesAbout(inspection: Inspection, name: Pick<Place, "file" | "start">): string[] {
  const isHere = ({ file, start }: Place): boolean => start === name.start && file === name.file;
  const isOfTest = ({ application }: Subject): boolean => inspection.plan.isTest(application.root.at.file);
  const notesIn = (subjects: readonly Subject[]): { note: Note; about: string }[] =>
    subjects.flatMap((subject) => {
      const root = inspection.nameOf(subject.application);
      return [
        ...advisedBy(subject, isHere).map((note) => ({ note, about: root })),
        ...subject.application.beans.flatMap((bean) =>
          notesOn(inspection, subject, bean, isHere).map((note) => ({ note, about: `${bean.name} in ${root}` })),
        ),
      ];
    });
  // Tests' roots have a say only in tests, and about what no real application has.
  const real = inspection.plan.isTest(name.file) ? [] : notesIn(inspection.subjects.filter((each) => !isOfTest(each)));
  const groups = new Map<string, { note: Note; about: string[] }>();
  for (const { note, about } of real.length > 0 ? real : notesIn(inspection.subjects)) {
    const key = JSON.stringify(note);
    if (!groups.get(key)?.about.push(about)) groups.set(key, { note, about: [about] });
  }
  return [...groups.values()].flatMap(({ note: [heading, lines], about }) => {
    const more = about.length > 3 ? ` and ${about.length - 3} more` : "";
    return [`${heading} (${about.slice(0, 3).join(", ")}${more})`, ...indented(lines)];
  });
}
