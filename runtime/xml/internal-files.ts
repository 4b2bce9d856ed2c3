// What tables import when their bean files lead to other files at start-up. Apart, since it needs Node.
import { classpathOf, type RootLocation } from "../config/resources/classpath.js";
import { embeddedRoots } from "../config/resources/file-system.js";
import type { Feature, Guard } from "../core/table.js";
import { allHold } from "./guarded.js";
import { addPlaceholderFiles, type PlaceholderFiles } from "./placeholder-files.js";

/** The `<context:property-placeholder>` elements of an application, and its classpath. */
export function files(
  root: RootLocation,
  placeholders: readonly (PlaceholderFiles & { when: readonly Guard[] })[],
): Feature {
  return (container) =>
    container.on("configure", () => {
      const active = placeholders.filter(({ when }) => allHold(container, when));
      addPlaceholderFiles(
        container,
        { base: process.cwd(), classpath: [...classpathOf(root), ...embeddedRoots] },
        active,
      );
    });
}
