// What the build adds for `weftly/proxy`. A project that does not use that part gets nothing.
import type { Extension } from "../../extension.js";
import type { TypeDeclaration } from "../../model/declarations.js";
import type { TypeIndex } from "../../model/type-index.js";
import type { TypeKey } from "../../model/types.js";
import type { Proxying } from "./bean-facts.js";
import { proxyBeanNames } from "./bean-names.js";
import { PROXY_CALLS } from "./calls.js";
import type { CompiledExpression } from "./compile-expression.js";
import { linkProxies } from "./link-proxies.js";
import { lowerings } from "./lower.js";
import * as messages from "./messages.js";
import { mentionProxied, proxyTypesOf } from "./scan.js";

declare module "../../model/readings.js" {
  interface Readings {
    /** The model's types, and the methods of globals too. Only if the project uses `weftly/proxy`. */
    proxyTypes: TypeIndex;
  }
}

declare module "../../graph/graph.js" {
  interface SupplyKinds {
    "compiled-expression": { compiled: CompiledExpression | undefined };
  }
  interface ArgumentKinds {
    "compiled-expression": { compiled: CompiledExpression };
    "declared-target": { declared: readonly TypeDeclaration[] };
  }
  interface BeanFacts {
    proxying: Proxying;
  }
  interface GraphFacts {
    /** The types that each class of the project describes to proxies, itself first. */
    descriptions: ReadonlyMap<TypeKey, readonly TypeDeclaration[]>;
  }
}

export const proxy: Extension = {
  messages,
  scan: { calls: PROXY_CALLS, call: mentionProxied, finish: (scanner) => ({ proxyTypes: proxyTypesOf(scanner) }) },
  link: { finish: linkProxies },
  rules: [proxyBeanNames],
  lower: lowerings,
};
