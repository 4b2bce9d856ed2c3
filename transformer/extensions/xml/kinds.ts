// What bean files add to the graph.
import type { Shape } from "../../../runtime/environment/shape.js";
import type { Compiled } from "../../../runtime/xml/load/offered.js";
import type { pack } from "../../../runtime/xml/load/packed.js";
import type { Step as PathStep } from "../../../runtime/xml/steps.js";
import type { placeholderFilesOf } from "../../../runtime/xml/wire/placeholders.js";
import type { WiredBean } from "../../../runtime/xml/wire/wired.js";
import type { Condition, Supply } from "../../graph/graph.js";
import type { PointcutSource } from "../../model/advice.js";
import type { AnnotationUse } from "../../model/declarations.js";
import type { Place } from "../../model/place.js";
import type { TypeKey } from "../../model/types.js";
import type { Transaction } from "../tx/managers.js";
import type { BeanFiles } from "./bean-files.js";

/** A `<lookup-method>`, or with `replaced`, the parameter names of a `<replaced-method>`. */
export interface Override {
  readonly method: string;
  readonly bean: Supply;
  readonly async: boolean;
  readonly replaced?: readonly string[];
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
    /** Converted when the bean is made, after its placeholders are replaced if it is `open`. */
    "xml-text": { text: string; shape: Shape<TypeKey>; open: boolean; at: Place };
    "xml-class": { class: TypeKey };
    "xml-parent-bean": { name: string; at: Place };
    /** A bean whose name has placeholders. With `nameOnly`, the name itself. */
    "xml-open-bean": { text: string; nameOnly?: boolean; type?: TypeKey; at: Place };
    "xml-items": { form: "list" | "set"; items: readonly Supply[] };
    "xml-entries": { form: "map" | "record"; entries: readonly (readonly Supply[])[] };
    "xml-path": { from: Supply; steps: readonly PathStep[]; at: Place };
    /** The bean of this name if a file that is read at run time has one, and otherwise `of`. */
    "xml-named-or": { name: string; isQualifier: boolean; of: Supply };
  }
  interface AssignmentKinds {
    "xml-nested": { steps: readonly PathStep[]; value: Supply; at: Place };
    /** The class has no body for the method, so the object is given one. */
    "xml-override": { override: Override };
  }
  interface StepKinds {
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
    carrier: { readonly standsFor?: string };
    /** Its class is offered to a reader. */
    offered: Pick<Compiled, "key" | "wants" | "needsWeaving" | "needsBuild">;
  }
  interface ApplicationFacts {
    transactionAdvisors: TransactionAdvisor[];
  }
}
