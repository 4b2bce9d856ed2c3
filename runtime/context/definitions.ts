// Registers a table's definitions, as far as their conditions allow, and fills those that are `@Provided`.
import type { Container } from "../core/container.js";
import type { Entry } from "../core/entry.js";
import { doGetBean } from "../core/get-bean.js";
import { unregister } from "../core/registry.js";
import type { Definition } from "../core/table.js";

declare module "../core/container.js" {
  interface Container {
    /** What will be registered after the `configure` phase. */
    definitions: Definition[];
    /** What was registered, changed or removed before the refresh, in order, for the `preview` feature to repeat. */
    changes: ((container: Container) => unknown)[];
  }
}

/** Registers a definition, unless one of its guards refuses. */
export function registerIfActive(container: Container, definition: Definition): void {
  const refusal = definition.when?.find((guard) => !guard(container, definition));
  if (!refusal) return void container.register(definition);
  const profiles = container.environment.activeProfiles.join(", ") || "none";
  container.inactive.push([definition, `${refusal.text ?? "its condition"} is not met (active profiles: ${profiles})`]);
}

/**
 * Which late definition to decide next. One that needs a bean comes as soon as that is there, so that a default can
 * yield to it. Until then it waits, as the bean that it needs may be such a default.
 */
function nextLate(container: Container, late: readonly Definition[]): number {
  const needs = late.map(({ when }) => when!.filter(({ needsBean }) => needsBean));
  const met = needs.findIndex(
    (guards, index) => guards.length && guards.every((each) => each(container, late[index]!)),
  );
  return met >= 0
    ? met
    : Math.max(
        0,
        needs.findIndex((guards) => !guards.length),
      );
}

/** Every context has this feature, ahead of those that add definitions of their own. */
export function tableDefinitions(container: Container): void {
  const { parent, options, entries } = container;
  const late: Definition[] = [];
  const provided: string[] = [];
  const unfilled = (): Entry[] =>
    provided.flatMap((name) => entries.get(name) ?? []).filter(({ definition }) => definition.provided);

  container.changes = [];
  container.definitions = [...container.table.beans];
  container.on("register", () => {
    for (const definition of container.definitions) {
      if (definition.provided) provided.push(definition.name);
      if (definition.when?.some((guard) => guard.late)) late.push(definition);
      else registerIfActive(container, definition);
    }
    for (const [name, value] of Object.entries(options.beans ?? {})) container.register({ name, instance: { value } });
  });
  container.on("registered", () => {
    while (late.length) registerIfActive(container, late.splice(nextLate(container, late), 1)[0]!);
  });
  container.on("postProcess", () => {
    for (const entry of unfilled()) {
      const inherited = parent?.find(entry.definition.name);
      if (inherited) entry.customGet = (owner, args) => doGetBean(inherited, owner, args);
    }
  });
  container.on("prepare", () => {
    for (const { definition, customGet } of unfilled())
      if (definition.provided === "optional" && !customGet) unregister(container, definition.name);
  });
}
