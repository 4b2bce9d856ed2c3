import type TS from "typescript";
import type { Value } from "../../../model/declarations.js";
import { bare } from "../../../syntax/bare.js";
import type { Scanner } from "../../../scan/scanner.js";
import { valueOf } from "../../../scan/values.js";

/** Only `classes` matters to the build, so a reader's options may also spread an object that does not have it. */
export function readerOptionsOf(scanner: Scanner, argument: TS.Expression): Value {
  const { ts, checker } = scanner;
  const node = bare(ts, argument);
  const last = ts.isObjectLiteralExpression(node)
    ? node.properties.findLast((property) =>
        ts.isSpreadAssignment(property)
          ? checker.getTypeAtLocation(property.expression).getProperty("classes")
          : property.name.getText() === "classes",
      )
    : undefined;
  if (last && ts.isSpreadAssignment(last)) return valueOf(scanner, last.expression);
  const list =
    last && (ts.isPropertyAssignment(last) ? last.initializer : ts.isShorthandPropertyAssignment(last) && last.name);
  return list ? { kind: "object", entries: [["classes", valueOf(scanner, list)]] } : valueOf(scanner, argument);
}
