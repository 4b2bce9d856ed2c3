// Spring Boot reads `application.properties` unasked, so its users may expect the same.
import path from "node:path";
import { wildcard } from "../../../runtime/text/wildcard.js";
import { mainRootOf } from "../../graph/applications.js";
import type { Graph } from "../../graph/graph.js";
import type { Linker } from "../../link/linker.js";
import { ownDecorations } from "../../model/model.js";
import { unreadPropertyFile } from "./messages.js";
import { locationsOf } from "./property-sources.js";

const NAMES = ["application.properties", "application.yaml", "application.yml"];

/** Only the last part of a location is compared, as its start may depend on where the program runs. */
function mayName(location: string, name: string): boolean {
  return wildcard(location.replace(/\$\{.*\}/, "*").replace(/.*[/\\:]/, ""))(name);
}

export function warnOfUnreadFiles({ model, readInput, report }: Linker, graph: Graph): void {
  const root = mainRootOf(graph);
  if (!root) return;
  const named = ownDecorations(model, "PropertySource").map(({ use }) => locationsOf(use));
  const locations = [...named.flat(), ...graph.applications.flatMap(({ facts }) => facts.otherSettingsFiles ?? [])];
  const sourceRoot = model.sourceRoot || ".";
  const readsUsualFiles = named.some(({ length }) => length === 0);
  for (const folder of new Set([sourceRoot, path.posix.dirname(root.at.file), `${sourceRoot}/resources`, "."])) {
    for (const name of folder === sourceRoot && readsUsualFiles ? [] : NAMES) {
      const file = path.posix.join(folder, name);
      if (locations.some((location) => mayName(location, name)) || !readInput(file, { isGuess: true })) continue;
      const below = path.posix.relative(sourceRoot, file);
      const location = below === name ? undefined : below.startsWith("../") ? file : `classpath:${below}`;
      report(unreadPropertyFile({ at: root.at, file, location }));
    }
  }
}
