// What the scan reads for `weftly/proxy`.
import type TS from "typescript";
import type { Call } from "../model/model.js";
import { declaredTargetOf, TAKE_EXPRESSION } from "../model/proxies.js";
import { stringsOf } from "../model/values.js";
import { identityOf } from "./identity.js";
import { mentionNamesIn } from "./pointcut-names.js";
import type { Scanner } from "./scanner.js";

/** Whether the program imports `weftly/proxy`, itself or through a library's declarations. */
export function importsProxies(scanner: Scanner): boolean {
  return scanner.program
    .getSourceFiles()
    .some((file) => file.fileName.endsWith("/runtime/proxy/index.d.ts") && identityOf(scanner, file).id === "weftly");
}

/** Has the scan read the types that a call of `weftly/proxy` leads to. */
export function mentionProxied(scanner: Scanner, node: TS.Node, call: Call): void {
  const target = declaredTargetOf(call);
  if (target) scanner.wantMembers.add(target.key);
  if (TAKE_EXPRESSION.includes(call.name)) mentionNamesIn(scanner, node, stringsOf(call.args[0]?.value));
}
