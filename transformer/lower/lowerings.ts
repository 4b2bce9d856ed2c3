// How each kind of thing in the graph becomes code. The container's own kinds and the extensions' share one table.
import type {
  ArgumentKinds,
  AssignmentKinds,
  Bean,
  BuiltInStep,
  Condition,
  FeatureKinds,
  Graph,
  Listener,
  SupplyKinds,
  Variant,
} from "../graph/graph.js";
import type { Model } from "../model/model.js";
import type { TypeKey } from "../model/types.js";
import type { Code, CodeObject } from "./code.js";

/** For each kind, the function that writes it. */
type Writers<Node extends { readonly kind: string }> = {
  readonly [Kind in Node["kind"]]?: (node: Extract<Node, { kind: Kind }>, lower: Lowering) => Code;
};

/** A static method that the build adds to a class, keyed `Symbol.for(symbol)`. */
export interface StaticMethod {
  readonly class: TypeKey;
  readonly symbol: string;
  readonly returns: Code;
}

export interface Lowerings {
  /** A `Link` of a chain. It may refer to `CONTAINER`, `SIGNATURE` and `NEXT`. */
  readonly steps?: Writers<BuiltInStep>;
  /** A `Dependency`. */
  readonly supplies?: Writers<Variant<SupplyKinds>>;
  /** A whole `Property` of a definition. */
  readonly assignments?: Writers<Variant<AssignmentKinds>>;
  /** A `Feature` of a table. */
  readonly features?: Writers<Variant<FeatureKinds>>;
  /** An argument of a rewritten call. */
  readonly arguments?: Writers<Variant<ArgumentKinds>>;
  /** More properties for a bean's row. They win over the usual ones. */
  readonly row?: (bean: Bean, lower: Lowering) => CodeObject | undefined;
  /** More properties for one of its listeners. */
  readonly listener?: (listener: Listener, lower: Lowering) => CodeObject | undefined;
  readonly statics?: (graph: Graph, lower: Lowering) => StaticMethod[];
}

/** What a function that writes code can ask for. */
export interface Lowering {
  readonly model: Model;
  readonly step: (step: BuiltInStep) => Code;
  readonly supply: (supply: Variant<SupplyKinds>) => Code;
  readonly assignment: (assignment: Variant<AssignmentKinds>) => Code;
  readonly feature: (feature: Variant<FeatureKinds>) => Code;
  readonly argument: (argument: Variant<ArgumentKinds>) => Code;
  /** The `Guard`s that test these conditions at start-up. */
  readonly guards: (conditions: readonly Condition[]) => Code[];
  readonly row: (bean: Bean) => CodeObject;
  readonly listener: (listener: Listener) => CodeObject;
  readonly statics: (graph: Graph) => StaticMethod[];
}
