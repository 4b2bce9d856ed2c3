import type { TypeDescription } from "../descriptions.js";
import type { Surroundings } from "./wired.js";

/** Whether a bean of one type can be given where another is wanted. What is not known is let through. */
export function fits(around: Surroundings, have: TypeDescription, wanted: TypeDescription): boolean {
  if (have.kind === "any" || wanted.kind === "any" || have.key === wanted.key) return true;
  if (have.kind === "union") return have.members.every((member) => fits(around, member, wanted));
  if (have.kind === "all") return have.members.some((member) => fits(around, member, wanted));
  if (wanted.kind === "union") return wanted.members.some((member) => fits(around, have, member));
  if (have.kind === "scalar" && wanted.kind === "scalar") {
    const plain = ({ shape }: typeof have): unknown =>
      shape === "duration" ? "number" : typeof shape === "object" && "template" in shape ? "string" : shape;
    const [from, to] = [plain(have), plain(wanted)] as ({ oneOf?: unknown[] } | string)[];
    if (typeof from === "string" || !from?.oneOf) return from === to;
    return from.oneOf.every((item) => (typeof to === "string" ? typeof item === to : to?.oneOf?.includes(item)));
  }
  if ("element" in have && "element" in wanted)
    return have.kind === wanted.kind && fits(around, have.element, wanted.element);
  if (have.kind === "class" && wanted.kind === "class") return true;
  if (wanted.kind === "object" && wanted.callable) return have.kind === "object" && !!have.callable;
  return (wanted.kind === "object" && !!wanted.nameless && have.kind !== "scalar") || around.classes.fits(have, wanted);
}
