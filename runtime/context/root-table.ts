import { BeansError } from "../core/errors.js";
import { NotTransformedError } from "../core/not-transformed.js";
import {
  FORMAT,
  TABLE,
  type Class,
  type Definition,
  type Dependency,
  type Table,
  type TypeKey,
} from "../core/table.js";

/**
 * The row of a class that needs only its constructor called. An engine reads this form twice as fast as an object.
 * `parameters` are the name and the type of each in turn. A single key stands for a list of one.
 */
function shortRow(
  name: string,
  type: Class,
  at: string,
  types: TypeKey | readonly TypeKey[],
  annotations: TypeKey | readonly TypeKey[],
  ...parameters: string[]
): Definition {
  // An array that grows would keep room for many more.
  const args = new Array<Dependency>(parameters.length / 2);
  for (let i = 0; i < args.length; i++) args[i] = { type: parameters[2 * i + 1], name: parameters[2 * i] };
  if (typeof types === "string") types = [types];
  if (typeof annotations === "string") annotations = [annotations];
  return { name, type, types, args: args.length ? args : undefined, annotations, at };
}

/** The table that the build put on a root. */
export function tableOf(root: Class | undefined): Table {
  if (!root) return { format: FORMAT, beans: [] };
  const table = (root as Class & { [TABLE]?(row: typeof shortRow): Table })[TABLE]?.(shortRow);
  // Another library's decorator may have put a subclass in the root's place. Any other subclass is no root.
  if (!table || !(Object.hasOwn(root, TABLE) || table.beans.some(({ type }) => type === root)))
    throw new NotTransformedError(`${root.name} is not an @Application, or it`);
  if (table.format > FORMAT) throw new BeansError(`${root.name} was built by a newer Weftly. Upgrade this one.`);
  return table;
}
