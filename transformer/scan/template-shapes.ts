// Template-literal types, as patterns that text is checked against.
import type TS from "typescript";
import type { Shape } from "../../runtime/environment/shape.js";
import type { Scanner } from "./scanner.js";

const NUMBER = "[+-]?(?:\\d+(?:\\.\\d*)?|\\.\\d+)(?:[eE][+-]?\\d+)?";

function holeOf({ ts }: Scanner, type: TS.Type): string | undefined {
  if (type.flags & (ts.TypeFlags.String | ts.TypeFlags.Any)) return ".*";
  if (type.flags & ts.TypeFlags.Number) return NUMBER;
  return type.flags & ts.TypeFlags.BigInt ? "-?\\d+" : undefined;
}

/** The shape of a template-literal type, branded or not, whose holes take strings, numbers or integers. */
export function templateShape(scanner: Scanner, declared: TS.Type): Shape<never> | undefined {
  const parts = declared.isIntersection() ? declared.types : [declared];
  const type = parts.find(({ flags }) => flags & scanner.ts.TypeFlags.TemplateLiteral);
  if (!type) return undefined;
  const { texts, types } = type as TS.TemplateLiteralType;
  const holes = types.map((hole) => holeOf(scanner, hole));
  if (holes.includes(undefined)) return undefined;
  const pattern = texts.map((text, index) => text.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&") + (holes[index] ?? ""));
  const shown = texts.map(
    (text, index) => text + (types[index] ? `<${scanner.checker.typeToString(types[index])}>` : ""),
  );
  return { template: shown.join(""), pattern: `^${pattern.join("")}$` };
}
