// The applications that a tool is asked about, and how it names their beans and places.
import { definedBeans, lineageOf } from "../graph/applications.js";
import { leavesOf } from "../graph/conditions.js";
import type { Decision } from "../graph/decision.js";
import type { Application, Bean, Graph } from "../graph/graph.js";
import { survey } from "../graph/scenarios.js";
import type { Model } from "../model/model.js";
import { placeText, type Place } from "../model/place.js";
import type { BeanLink } from "./views.js";

export interface Inquiry {
  /** Roots, by the names that `rootNames` gives. By default, all but those of tests. */
  readonly applications?: readonly string[];
  readonly withTests?: boolean;
  /** The active profiles. By default, any may be. */
  readonly profiles?: readonly string[];
  /** Tells this project's roots from their namesakes in other projects. */
  readonly prefix?: string;
  readonly where?: (at: Place) => string;
}

export interface Inspection {
  readonly model: Model;
  readonly graph: Graph;
  /** The applications that were asked about, and their parents. */
  readonly applications: readonly Application[];
  /** Those, and the others that may use their beans. */
  readonly around: readonly Application[];
  readonly profiles?: readonly string[];
  readonly where: (at: Place) => string;
  readonly nameOf: (application: Application) => string;
  readonly linkTo: (bean: Bean) => BeanLink;
}

/** More combinations of conditions than this would not make a readable answer. */
export const MOST_SHOWN = 256;

/** A root's class name, with its file if another root has that name too. */
export function rootNames({ applications }: Graph, prefix = ""): Map<Application, string> {
  const nameOf = ({ root, isTest }: Application): string => {
    // A test's root does not rename the real one, or a new test would change the report.
    const rivals = applications.filter((other) => isTest || !other.isTest);
    const isShared = rivals.some((other) => other.root !== root && other.root.name === root.name);
    return prefix + (isShared ? `${root.at.file}#${root.name}` : root.name);
  };
  return new Map(applications.map((application) => [application, nameOf(application)]));
}

export function inspect(model: Model, graph: Graph, question: Inquiry = {}): Inspection {
  const names = rootNames(graph, question.prefix);
  const nameOf = (application: Application): string => names.get(application) ?? application.root.name;
  const real = graph.applications.filter(({ isTest }) => !isTest);
  const usual = real.length > 0 && !question.withTests ? real : graph.applications;
  const { applications: wanted } = question;
  const asked = wanted ? graph.applications.filter((each) => wanted.includes(nameOf(each))) : usual;
  const withParents = (application: Application): Application[] => lineageOf(application).reverse();
  const shown = new Set(asked.flatMap(withParents));
  const around = [...new Set([...shown, ...usual.flatMap(withParents)])];

  const links = new Map<Bean, BeanLink>();
  const ids = new Set<string>();
  for (const application of around) {
    for (const bean of application.beans) {
      // Beans of different profiles may share a name.
      const first = `${nameOf(application)}/${bean.name}`;
      let id = first;
      for (let count = 2; ids.has(id); count++) id = `${first}~${count}`;
      ids.add(id);
      links.set(bean, { id, name: bean.name });
    }
  }
  return {
    model,
    graph,
    applications: around.filter((application) => shown.has(application)),
    around,
    profiles: question.profiles,
    where: question.where ?? placeText,
    nameOf,
    linkTo: (bean) => links.get(bean)!,
  };
}

/** Whether a bean or a step can be there, under the profiles that were asked about. */
export function mayExist({ profiles }: Inspection, application: Application, presence: Decision<boolean>): boolean {
  if (!profiles) return true;
  return survey(application, ({ read }) => read(presence), MOST_SHOWN, profiles)?.some(({ seen }) => seen) ?? true;
}

/** An abstract bean of a bean file is only a pattern for others. */
export function beansOf(inspection: Inspection, application: Application): Bean[] {
  return application.beans.filter((bean) => !bean.abstract && mayExist(inspection, application, bean.presence));
}

/** The names in the profile expressions of the applications' beans. */
export function profilesIn({ applications }: Inspection): string[] {
  return applications
    .flatMap(definedBeans)
    .flatMap(({ conditions }) => leavesOf(conditions))
    .flatMap((condition) => (condition.kind === "profile" ? condition.expressions : []))
    .flatMap((expression) => expression.split(/[\s!&|(),]+/));
}
