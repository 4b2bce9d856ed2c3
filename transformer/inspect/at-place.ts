// What there is to say about one declaration in the source, for an editor's hover.
import { chainsOf } from "../graph/beans.js";
import type { Application, Bean } from "../graph/graph.js";
import { methodLabel } from "../model/declarations.js";
import type { Place } from "../model/place.js";
import { methodViews } from "./chains.js";
import { injectionView, pointsOf } from "./injections.js";
import type { Inspection } from "./inspection.js";
import { outcomeLine, stepLines } from "./text/explanations.js";
import { indented } from "./text/lines.js";

type Note = readonly [heading: string, lines: readonly string[]];

function notesOn(inspection: Inspection, application: Application, bean: Bean, isHere: (at: Place) => boolean): Note[] {
  const chains = methodViews(inspection, application, bean, ({ method }) => isHere(method.at));
  const points = pointsOf(bean).filter(([{ at }, by]) => by !== "lookup" && isHere(at));
  return [
    ...chains.map(({ variant, steps }): Note => [
      `Advice${variant ? `, ${variant}` : ""}, outermost first`,
      stepLines(steps),
    ]),
    ...points.map(([injection, by]): Note => [
      "Injected",
      injectionView(inspection, application, bean, injection, by).outcomes.map(outcomeLine),
    ]),
  ];
}

function advisedBy(application: Application, isHere: (at: Place) => boolean): Note[] {
  const isAdvice = application.beans.some(({ aspect }) => aspect?.advice.some(({ method }) => isHere(method.at)));
  if (!isAdvice) return [];
  const methods = application.beans
    .flatMap(chainsOf)
    .filter(({ steps }) => steps.some((step) => step.kind === "advice" && isHere(step.advice.method.at)))
    .map(methodLabel);
  return [["Advises", methods.length > 0 ? [...new Set(methods)].sort() : ["nothing"]]];
}

/** `name` is where a declaration's name starts. What several beans or applications agree on is said once. */
export function linesAbout(inspection: Inspection, name: Pick<Place, "file" | "start">): string[] {
  const isHere = ({ file, start }: Place): boolean => start === name.start && file === name.file;
  const { testFiles } = inspection.graph;
  const notesIn = (applications: readonly Application[]): { note: Note; about: string }[] =>
    applications.flatMap((application) => {
      const root = inspection.nameOf(application);
      return [
        ...advisedBy(application, isHere).map((note) => ({ note, about: root })),
        ...application.beans.flatMap((bean) =>
          notesOn(inspection, application, bean, isHere).map((note) => ({ note, about: `${bean.name} in ${root}` })),
        ),
      ];
    });
  // Tests' roots have a say only in tests, and about what no real application has.
  const real = testFiles.has(name.file) ? [] : notesIn(inspection.applications.filter(({ isTest }) => !isTest));
  const groups = new Map<string, { note: Note; about: string[] }>();
  for (const { note, about } of real.length > 0 ? real : notesIn(inspection.applications)) {
    const key = JSON.stringify(note);
    if (!groups.get(key)?.about.push(about)) groups.set(key, { note, about: [about] });
  }
  return [...groups.values()].flatMap(({ note: [heading, lines], about }) => {
    const more = about.length > 3 ? ` and ${about.length - 3} more` : "";
    return [`${heading} (${about.slice(0, 3).join(", ")}${more})`, ...indented(lines)];
  });
}
