import { call, classCode, member, symbolCode, valueCode, type Code } from "../../lower/code.js";
import type { Applied } from "./wrapper.js";

/** One of the arguments of a step's annotation. */
export function argumentOf({ use, holder }: Pick<Applied, "use" | "holder">, index: number): Code {
  if (!use.thunk || index >= use.args.length) return valueCode(use.args[index]);
  return member(call(member(classCode(holder ?? use.thunk.owner), symbolCode(use.thunk.symbol))), index);
}
