// How an extension takes part in scanning.
import type TS from "typescript";
import type { Described } from "../../runtime/data/data-type.js";
import type { Method, TypeDeclaration, Value } from "../model/declarations.js";
import type { Call, FileModel } from "../model/model.js";
import type { Readings } from "../model/readings.js";
import type { TypeIndex } from "../model/type-index.js";
import type { TypeKey } from "../model/types.js";
import type { Scanner } from "./scanner.js";

export interface ScanHooks {
  /** The names of its functions, methods and classes whose calls the model records. */
  readonly calls?: readonly string[];
  /** Reads an argument of one of those calls, if the usual reading will not do. */
  readonly argument?: (scanner: Scanner, callee: string, index: number, node: TS.Expression) => Value | undefined;
  /** The context that such a call works on, if it is not the call's receiver. */
  readonly context?: (callee: string, node: TS.CallExpression | TS.NewExpression) => TS.Expression | undefined;
  /** Sees each recorded call, and may have the scan read the types that it leads to. */
  readonly call?: (scanner: Scanner, node: TS.Node, call: Call) => void;
  /** Describes the data that a method takes, under names of its choosing. They are kept in `Method.described`. */
  readonly method?: (
    scanner: Scanner,
    fn: TS.SignatureDeclaration,
    method: Method,
    owner: Pick<TypeDeclaration, "key" | "annotations">,
  ) => Record<string, Described<TypeKey>> | undefined;
  /** Runs when all files and libraries are read. What it returns goes to its link hooks. */
  readonly finish?: (scanner: Scanner, files: readonly FileModel[], types: TypeIndex) => Partial<Readings>;
}
