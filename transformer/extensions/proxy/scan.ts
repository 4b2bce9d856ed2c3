// What the scan reads for `weftly/proxy`.
import type TS from "typescript";
import type { Call } from "../../model/model.js";
import { declaredTargetOf, TAKE_EXPRESSION } from "./calls.js";
import { TypeIndex } from "../../model/type-index.js";
import { stringsOf } from "../../model/values.js";
import { declareMentioned } from "../../scan/declarations.js";
import { identityOf } from "../../scan/identity.js";
import { membersOf } from "../../scan/members.js";
import { mentionNamesIn } from "../../scan/pointcut-names.js";
import type { Scanner } from "../../scan/scanner.js";

/** Whether the program imports `weftly/proxy`, itself or through a library's declarations. */
function importsProxies(scanner: Scanner): boolean {
  return scanner.program
    .getSourceFiles()
    .some((file) => file.fileName.endsWith("/runtime/proxy/index.d.ts") && identityOf(scanner, file).id === "weftly");
}

/**
 * The model's types with the methods of globals such as `Map`, which can be proxied but are never woven.
 * Absent if neither the project's code nor its bean files use `weftly/proxy`.
 */
export function proxyTypesOf(original: Scanner): TypeIndex | undefined {
  const isDeclared = ["ProxyBeanSettings", ...TAKE_EXPRESSION].some((name) =>
    original.declarations.has(`weftly#${name}`),
  );
  if (!isDeclared && !importsProxies(original)) return undefined;
  const declarations = new Map(original.declarations);
  const scanner = {
    ...original,
    declarations,
    keys: new Map(original.keys),
    symbols: new Map(original.symbols),
    wantMembers: new Set<string>(),
  };
  const wanted = new Set(original.wantMembers);
  for (const key of wanted) {
    const [type, symbol] = [declarations.get(key), scanner.symbols.get(key)];
    if (type?.origin !== "global" || !symbol) continue;
    declarations.set(key, { ...type, members: membersOf(scanner, symbol, type) });
    for (const supertype of [...type.extends, ...type.implements]) wanted.add(supertype.key);
  }
  declareMentioned(scanner);
  return new TypeIndex(declarations);
}

/** Has the scan read the types that a call of `weftly/proxy` leads to. */
export function mentionProxied(scanner: Scanner, node: TS.Node, call: Call): void {
  const target = declaredTargetOf(call);
  if (target) scanner.wantMembers.add(target.key);
  if (TAKE_EXPRESSION.includes(call.name)) mentionNamesIn(scanner, node, stringsOf(call.args[0]?.value));
}
