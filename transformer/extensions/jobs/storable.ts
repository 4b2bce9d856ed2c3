// Which types of event can be stored, and restored as they were.
import { findPart, partsOf, resolved, type DataType, type Described } from "../../../runtime/data/data-type.js";
import { STORABLE_GLOBALS } from "../../../runtime/jobs/durable/stored-form.js";
import { selfType, type TypeIndex } from "../../model/type-index.js";
import type { TypeKey } from "../../model/types.js";

type Part = DataType<TypeKey>;

export const classOf = (type: Part): TypeKey | undefined =>
  typeof type === "object" && "fields" in type ? type.class : undefined;

/** Why values of a type cannot be stored, whatever they hold, in words that can follow "it". */
function obstacleIn(types: TypeIndex, type: Part): string | undefined {
  if (typeof type === "string") return type === "function" || type === "symbol" ? `is a ${type}` : undefined;
  if ("opaque" in type) return `is of the type ${type.opaque}, whose form is not known at run time`;
  if ("global" in type) return STORABLE_GLOBALS.includes(type.global) ? undefined : `is an instance of ${type.global}`;
  if ("instance" in type) return `is an instance of ${type.name}, a class of another package`;
  if (!("fields" in type) || !type.class) return undefined;
  if (type.hidden) return `is an instance of ${type.name}, which has #private fields`;
  const declaration = types.get(type.class);
  if (!declaration?.source) return `is an instance of ${type.name}, a class that the application cannot import`;
  const foreign = types
    .superclasses(selfType(declaration))
    .map(({ key }) => types.get(key))
    .find((base) => base?.origin === "global" || base?.origin === "package");
  return foreign && `is an instance of ${type.name}, which extends ${foreign.name}`;
}

/** A part of a type that cannot be stored: the path to it, and why. */
export interface UnstorablePart {
  readonly path: string;
  readonly why: string;
}

/** The first part of a type that cannot be stored, other than those that are `excused`. */
export function unstorablePartOf(
  types: TypeIndex,
  type: Part,
  shared: readonly Part[],
  excused?: (part: Part) => boolean,
): UnstorablePart | undefined {
  const found = findPart(type, shared, (part) => !excused?.(part) && !!obstacleIn(types, part));
  return found && { path: found.path, why: obstacleIn(types, found.type)! };
}

/** The same for a subclass. Its type parameters are filled in by whoever publishes it, so those values are checked then. */
export function unstorableSubclassPartOf(
  types: TypeIndex,
  subclass: Part,
  shared: readonly Part[],
): UnstorablePart | undefined {
  const parameters = types.get(classOf(resolved(subclass, shared)) ?? "")?.typeParameters ?? [];
  const isParameter = (part: Part): boolean =>
    typeof part === "object" && "opaque" in part && parameters.some(({ name }) => name === part.opaque);
  return unstorablePartOf(types, subclass, shared, isParameter);
}

/** A description without the subclasses that `keeps` refuses, and without what only those lead to. */
export function withSubclasses(
  { types, shared }: Described<TypeKey>,
  keeps: (subclass: Part) => boolean,
): Described<TypeKey> {
  const kept = types.filter((type, index) => index === 0 || keeps(type));
  const reached = new Set(kept.map((type) => resolved(type, shared)));
  for (const type of reached) for (const [, part] of partsOf(type)) reached.add(resolved(part, shared));
  return { types: kept, shared: shared.map((type) => (reached.has(resolved(type, shared)) ? type : "never")) };
}
