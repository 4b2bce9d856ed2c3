import type TS from "typescript";
import { bare } from "./bare.js";

/** The items of `annotate`, if a decorator such as `@Bean({ annotate: [a, b] })` has it written out. */
export function annotateItemsOf(ts: typeof TS, decorator: TS.Decorator): readonly TS.Expression[] | undefined {
  const call = bare(ts, decorator.expression);
  const options = ts.isCallExpression(call) && call.arguments[0] && bare(ts, call.arguments[0]);
  if (!options || !ts.isObjectLiteralExpression(options)) return undefined;
  const property = options.properties.find(({ name }) => name && "text" in name && name.text === "annotate");
  const list = property && ts.isPropertyAssignment(property) && bare(ts, property.initializer);
  return list && ts.isArrayLiteralExpression(list) ? list.elements : undefined;
}
