import type TS from "typescript";
import type { Call } from "../../model/model.js";
import { wantMembersOf } from "../../scan/registrations.js";
import type { Scanner } from "../../scan/scanner.js";

/** The members of a package's class are read only on request. */
export function readHandedClass(scanner: Scanner, _node: TS.Node, { name, args }: Call): void {
  if (/^(autowire|initialize|destroy)Bean/.test(name)) wantMembersOf(scanner, args[0]?.type);
}
