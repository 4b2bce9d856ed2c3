import { isConstructed } from "../../graph/beans.js";
import type { Application } from "../../graph/graph.js";
import * as messages from "../../messages/beans.js";
import type { Finding } from "../../messages/finding.js";
import type { FileModel, Model } from "../../model/model.js";
import type { Place } from "../../model/place.js";
import { referencesOf } from "../../model/values.js";
import type { Rule } from "../rule.js";

/** The files of a root's components, but for the root's own. */
function componentFiles({ types }: Model, { root, beans }: Application): Set<string> {
  const classes = beans.flatMap((bean) => (isConstructed(bean) && bean.exact && types.get(bean.exact.key)) || []);
  return new Set(
    classes.filter(({ origin, at }) => origin === "project" && at.file !== root.at.file).map(({ at }) => at.file),
  );
}

function startsOnLoad(model: Model, application: Application): Finding[] {
  const { root } = application;
  const starts = new Map<string, Place>();
  for (const { name, onLoad, args, at } of model.calls) {
    if (name === "createContext" && onLoad && referencesOf(args[0]?.value)[0] === root.key) starts.set(at.file, at);
  }
  if (starts.size === 0) return [];
  const files = new Map<string, FileModel>(model.files.map((file) => [file.path, file]));
  // Breadth first from every component at once, so that each path is a shortest one.
  const reached = new Map<string, { from?: string; at?: Place }>(
    [...componentFiles(model, application)].map((file) => [file, {}]),
  );
  const findings: Finding[] = [];
  for (const [file, { at }] of reached) {
    const start = starts.get(file);
    if (start) {
      const path = [file];
      let first = at ?? start;
      for (let step = reached.get(file)!; step.from; step = reached.get(step.from)!) {
        path.unshift(step.from);
        first = step.at!;
      }
      const reason = `${file} starts it`;
      findings.push(messages.loadCycle({ at: first, root: root.name, path: [root.at.file, ...path], reason, start }));
      continue;
    }
    for (const edge of files.get(file)?.imports ?? [])
      if (!reached.has(edge.file)) reached.set(edge.file, { from: file, at: edge.at });
  }
  return findings;
}

function extendsRootFile({ types }: Model, { root, beans }: Application): Finding[] {
  return beans.flatMap(({ origin, exact, at }) => {
    if (origin.kind !== "class" || !exact || at.file === root.at.file) return [];
    const base = types.lineage(exact).find((type) => type.at.file === root.at.file);
    if (!base) return [];
    const reason = `its base class ${base.name} is in the root's file`;
    const path = [root.at.file, at.file, root.at.file];
    return messages.loadCycle({ at, root: root.name, path, reason, start: base.at });
  });
}

/** A root imports its components, so they cannot need it, or start it, while they load. */
export const loadCycles: Rule = (model, { applications }) =>
  applications.flatMap((application) => [...startsOnLoad(model, application), ...extendsRootFile(model, application)]);
