// From a name in a file to the class or the bean that it stands for.
import { placeholderAt } from "../../environment/placeholders.js";
import type { ClassDescription } from "../descriptions.js";
import type { Text } from "../entries.js";
import { fail } from "../problem.js";
import { didYouMean } from "../suggestion.js";
import type { Registration } from "./registry.js";
import type { Surroundings } from "./wired.js";

/** Whether a text has placeholders that will be replaced. Without a `<context:property-placeholder>`, none is. */
export function isOpen({ registry }: Surroundings, text: string): boolean {
  const start = text.indexOf("${");
  return start >= 0 && placeholderAt(text, start) !== undefined && registry.hasPlaceholders;
}

/** A text that decides what a bean is, so that the build must know it. */
export function settled(surroundings: Surroundings, text: Text): string {
  if (!isOpen(surroundings, text.text)) return text.text;
  if (surroundings.expand) return surroundings.expand(text).trim();
  fail(
    "wrong-route",
    text.at,
    `The build must know this, but ${text.text} has a value only at run time.`,
    "Write a <beans profile> for each case, or load the file with createXmlContext.",
  );
}

export function classNamed(surroundings: Surroundings, name: Text): ClassDescription {
  const found = surroundings.classes.find(settled(surroundings, name));
  return "problem" in found ? fail("unknown-class", name.at, ...found.problem) : found;
}

export interface Target {
  /** Not an alias. It keeps the `&` that asks for a `FactoryBean` itself. */
  readonly name: string;
  /** Absent for a bean from elsewhere, and for one that only other profiles define. */
  readonly registration?: Registration;
}

/** The bean that a reference means. Whether it exists under each profile is for the proof to say. */
export function beanNamed(surroundings: Surroundings, { text, at }: Text): Target {
  const { registry } = surroundings;
  const mark = text.startsWith("&") ? "&" : "";
  const { name, registration } = registry.find(text.slice(mark.length));
  if (!registration && !surroundings.outside(name) && !registry.mentions(name)) {
    const known = [...registry.knownNames, ...surroundings.outsideNames()];
    fail(
      "missing-bean",
      at,
      `No bean is named '${name}'.`,
      name.includes("${") ? "Placeholders need a <context:property-placeholder>." : didYouMean(name, known),
    );
  }
  if (registration?.bean.abstract) {
    fail(
      "abstract-bean",
      at,
      `The bean '${name}' is abstract, so it is never made.`,
      "Refer to a bean that has it as its parent.",
    );
  }
  return { name: mark + name, registration };
}
