// What bean files add to the graph.
import type { Compiled } from "../../../runtime/xml/load/offered.js";
import type { pack } from "../../../runtime/xml/load/packed.js";
import type { placeholderFilesOf } from "../../../runtime/xml/wire/placeholders.js";
import type { GivenValue, WiredBean, WiredOverride, WiredProperty } from "../../../runtime/xml/wire/wired.js";
import type { Condition, Supply } from "../../graph/graph.js";
import type { PointcutSource } from "../../model/advice.js";
import type { AnnotationUse } from "../../model/declarations.js";
import type { Place } from "../../model/place.js";
import type { TypeKey } from "../../model/types.js";
import type { Transaction } from "../tx/managers.js";
import type { BeanFiles } from "./bean-files.js";

/** A `<lookup-method>` or a `<replaced-method>`, with the way to its bean. */
export interface Override {
  readonly wired: WiredOverride;
  readonly bean: Supply;
}

/** One `<tx:method>`, as the `@Transactional` that says the same. */
export interface MethodRule {
  readonly pattern: string;
  readonly use: AnnotationUse;
}

/** An `<aop:advisor>` of a `<tx:advice>`. */
export interface TransactionAdvisor {
  readonly at: Place;
  readonly pointcut: PointcutSource;
  readonly rules: readonly MethodRule[];
  readonly order: number;
  readonly conditions: readonly Condition[];
  /** It matches some method, for which it has a rule. */
  used?: boolean;
}

export interface PlaceholderFiles {
  readonly files: ReturnType<typeof placeholderFilesOf>;
  readonly conditions: readonly Condition[];
}

declare module "../../model/readings.js" {
  interface Readings {
    beanFiles: BeanFiles;
  }
}

declare module "../../graph/graph.js" {
  interface SupplyKinds {
    "xml-value": { value: GivenValue };
    /** `of`, or else an object of this class that was handed to the context. */
    "xml-or-instance": { of: Supply; class: TypeKey };
    /** The bean of this name if a file that is read at run time has one, and otherwise `of`. */
    "xml-named-or": { name: string; isQualifier: boolean; of: Supply };
  }
  interface AssignmentKinds {
    "xml-property": { property: WiredProperty; value: Supply };
    /** The class has no body for the method, so the object is given one. */
    "xml-override": { override: Override };
  }
  interface StepKinds {
    "xml-expose": object;
    "xml-transaction": { transaction: Transaction };
    "xml-override": { override: Override };
  }
  interface FeatureKinds {
    "xml-alias": { name: string; alias: string; conditions: readonly Condition[] };
    /** Fails at start-up if the conditions hold. */
    "xml-refusal": { problem: string; conditions: readonly Condition[] };
    "xml-files": { rootFile: string; placeholders: readonly PlaceholderFiles[] };
  }
  interface ArgumentKinds {
    "xml-offer": { file: string; offer: ReturnType<typeof pack> };
  }
  interface BeanFacts {
    /** What a bean file says of it. */
    wired: WiredBean;
    /** The overrides of its methods that have a body. */
    overrides: readonly Override[];
    /** The aliases that its own definition gives it, if an `<alias>` adds more. */
    ownAliases: readonly string[];
    /** It only carries the advice or the introductions of an `<aop:config>`, for the bean of this name if there is one. */
    carrier: {
      readonly standsFor?: string;
      /** It is an interceptor that runs the before, after or throws advice of that bean. */
      readonly adapts?: boolean;
    };
    /** Its class is offered to a reader. */
    offered: Pick<Compiled, "key" | "wants" | "needsWeaving" | "needsBuild">;
  }
  interface ApplicationFacts {
    /** Which of the imports that the scan read are part of it, by their places in that list. */
    beanFileImports: number[];
    /** For each `expose-proxy="true"`, the conditions that it stands under. */
    exposesProxy: (readonly Condition[])[];
    transactionAdvisors: TransactionAdvisor[];
  }
}
