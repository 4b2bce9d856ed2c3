// A bean after it has been compared with its class. The build turns it into table rows, the reader into definitions.
import type { TypeKey } from "../../core/table.js";
import type { Shape } from "../../environment/shape.js";
import type { Classes, TypeDescription } from "../descriptions.js";
import type { BeanEntry, Text } from "../entries.js";
import type { BeanFilePlace, Report, Warn } from "../problem.js";
import type { Step } from "../steps.js";
import type { Registry } from "./registry.js";

/** A value that the file spells out. */
export type GivenValue =
  | { readonly kind: "constant"; readonly value: string | number | boolean | null | undefined }
  /** Converted when the bean is made, after its placeholders are replaced if it is `open`. */
  | ({ readonly kind: "text"; readonly shape: Shape<TypeKey>; readonly open: boolean } & Text)
  | {
      readonly kind: "bean" | "parent-bean";
      readonly name: string;
      readonly at: BeanFilePlace;
    }
  /** A bean whose name has placeholders. With `nameOnly`, the name itself. */
  | ({ readonly kind: "open-bean"; readonly type: TypeDescription; readonly nameOnly?: boolean } & Text)
  | { readonly kind: "list" | "set"; readonly items: readonly GivenValue[] }
  | { readonly kind: "map" | "record"; readonly entries: readonly (readonly [key: GivenValue, value: GivenValue])[] }
  | { readonly kind: "class"; readonly key: TypeKey }
  | {
      readonly kind: "path";
      readonly from: GivenValue;
      readonly steps: readonly Step[];
      readonly type: TypeDescription;
      readonly at: BeanFilePlace;
    };

/** A value that the container finds by its type. It is never part of another. */
export type AutowiredValue =
  | { readonly kind: "by-type"; readonly type: TypeDescription; readonly at: BeanFilePlace }
  /** What the container would pass to this parameter of a component. */
  | {
      readonly kind: "autowired";
      readonly index: number;
      readonly name: string;
      readonly type: TypeDescription;
      readonly optional: boolean;
      readonly at: BeanFilePlace;
    };

export type Wired = GivenValue | AutowiredValue;

export const isAutowired = (value: Wired): value is AutowiredValue =>
  value.kind === "by-type" || value.kind === "autowired";

/** The values that a value is directly built from. */
export function partsOf(value: Wired): readonly GivenValue[] {
  if ("items" in value) return value.items;
  return "entries" in value ? value.entries.flat() : "from" in value ? [value.from] : [];
}

/** Every value that a bean is made from or is given, with those inside them. */
export function valuesOf({ making, args, properties }: WiredBean): Wired[] {
  const withParts = (value: Wired): Wired[] => [value, ...partsOf(value).flatMap(withParts)];
  return [...(making.kind === "value" ? [making.value] : args), ...properties.map(({ value }) => value)].flatMap(
    withParts,
  );
}

export interface WiredProperty {
  readonly name: string;
  /** The last step writes, and those before it read. */
  readonly steps: readonly Step[];
  readonly value: Wired;
  readonly at: BeanFilePlace;
}

export interface WiredOverride {
  readonly kind: "lookup" | "replaced";
  readonly method: string;
  readonly async: boolean;
  readonly parameters: readonly string[];
  /** The bean to look up, or the replacer. */
  readonly bean: Wired;
}

/** How a bean comes to be. */
export type Making =
  | { readonly kind: "abstract" }
  | { readonly kind: "value"; readonly value: GivenValue }
  | { readonly kind: "new"; readonly class: TypeKey }
  | { readonly kind: "static"; readonly class: TypeKey; readonly method: string; readonly async: boolean }
  | { readonly kind: "method"; readonly bean: string; readonly method: string; readonly async: boolean };

export interface WiredBean {
  readonly name: string;
  readonly aliases: readonly string[];
  readonly at: BeanFilePlace;
  /** Where its name was first registered. */
  readonly position: number;
  readonly inner: boolean;
  readonly making: Making;
  readonly type: TypeDescription;
  /** For a `FactoryBean`. */
  readonly product?: TypeDescription;
  readonly args: readonly Wired[];
  readonly properties: readonly WiredProperty[];
  readonly overrides: readonly WiredOverride[];
  readonly init?: string;
  readonly destroy?: string;
  readonly scope?: string;
  /** Beans of other scopes are given a stand-in for it. */
  readonly proxy: boolean;
  /** The replacers that its methods look up. */
  readonly uses: readonly string[];
  readonly lazy: boolean;
  readonly primary: boolean;
  readonly autowireCandidate: boolean;
  readonly qualifiers: readonly string[];
  readonly dependsOn: readonly string[];
  readonly meta: readonly (readonly [key: string, value: string])[];
}

/** What differs between the two routes. */
export interface Surroundings {
  readonly registry: Registry;
  readonly classes: Classes;
  /** The type of a bean that is not in the files, if there is such a bean. */
  outside(name: string): TypeDescription | undefined;
  /** The names of those beans, for suggestions. */
  outsideNames(): readonly string[];
  /** Whether one of those beans could be injected as this type. */
  hasOutsideBeanOf?(type: TypeDescription): boolean;
  /** Replaces placeholders. The build has none: it cannot know the values. */
  readonly expand?: (text: Text) => string;
  readonly report: Report;
  readonly warn?: Warn;
}

/** Beans hold values, and values hold beans. These are the two ways back up from a value or a type to a whole bean. */
export interface Wiring extends Surroundings {
  wireInnerBean(around: Wiring, owner: Owner, bean: BeanEntry): WiredBean;
  /** The type of the overload that the bean's arguments select. */
  typeOfOverload(around: Wiring, bean: BeanEntry): TypeDescription;
}

/** The top-level bean being wired. */
export interface Owner {
  readonly name: string;
  readonly position: number;
  /** The scope of the nearest bean around the value. */
  readonly scope: string | undefined;
  /** Collects its inner beans. */
  readonly inner: WiredBean[];
  readonly innerNames: Map<object, string>;
  /** The `util:` beans whose values are being followed. */
  readonly following: readonly object[];
}

export function newOwner(name: string, position = 0): Owner {
  return { name, position, scope: undefined, inner: [], innerNames: new Map(), following: [] };
}
