// What bean files say, as plain data. Nothing here has been compared with a class yet.
import type { BeanFilePlace } from "./problem.js";
import type { XmlElement } from "./read/elements.js";

/** An attribute's value, or an element's text. */
export interface Text {
  readonly text: string;
  readonly at: BeanFilePlace;
}

export type ValueEntry = { readonly at: BeanFilePlace } & (
  | { readonly kind: "text"; readonly text: string; readonly type?: string }
  | { readonly kind: "null" }
  | { readonly kind: "ref" | "parent-ref" | "idref"; readonly text: string }
  | { readonly kind: "bean"; readonly bean: BeanEntry }
  | { readonly kind: "list" | "set"; readonly items: readonly ValueEntry[]; readonly merge?: boolean }
  | { readonly kind: "map" | "props"; readonly entries: readonly MapEntry[]; readonly merge?: boolean }
  /** A static field, as `demo.Limits.MAX`. */
  | { readonly kind: "static-field"; readonly text: string }
  /** A property of a bean, as `ada.home.x`. */
  | { readonly kind: "property-path"; readonly text: string }
);

export type MapEntry = readonly [key: ValueEntry, value: ValueEntry];

export interface PropertyEntry {
  readonly name: Text;
  readonly value: ValueEntry;
}

export interface ArgumentEntry {
  readonly index?: number;
  readonly name?: string;
  readonly type?: string;
  readonly value: ValueEntry;
  readonly at: BeanFilePlace;
}

/** A `<lookup-method>` or a `<replaced-method>`. */
export interface OverrideEntry {
  readonly kind: "lookup" | "replaced";
  readonly method: Text;
  readonly bean?: Text;
}

/** An init or destroy method. One that comes from a `default-*` attribute is `optional`: the class may lack it. */
export interface CallbackEntry extends Text {
  readonly optional?: boolean;
}

export interface BeanEntry {
  readonly at: BeanFilePlace;
  /** Its name, then its aliases. Empty if the name is to be generated. */
  readonly names: readonly string[];
  readonly class?: Text;
  /** For the `util:` elements: the bean is this value. */
  readonly value?: ValueEntry;
  readonly parent?: Text;
  readonly factoryBean?: Text;
  readonly factoryMethod?: Text;
  readonly scope?: Text;
  readonly abstract?: boolean;
  readonly lazy?: boolean;
  readonly primary?: boolean;
  readonly autowire?: "byName" | "byType" | "constructor";
  readonly autowireCandidate?: boolean;
  readonly dependsOn?: readonly Text[];
  readonly init?: CallbackEntry;
  readonly destroy?: CallbackEntry;
  readonly args?: readonly ArgumentEntry[];
  readonly properties?: readonly PropertyEntry[];
  readonly qualifiers?: readonly string[];
  readonly meta?: readonly (readonly [key: string, value: string])[];
  readonly overrides?: readonly OverrideEntry[];
}

/** A `<context:property-placeholder>`. */
export interface PlaceholderEntry {
  readonly at: BeanFilePlace;
  /** The folder of the file that holds the element, which relative locations start from. */
  readonly from: string;
  readonly locations: readonly Text[];
  readonly properties?: ValueEntry;
  readonly encoding?: string;
  readonly order?: number;
  readonly ignoreMissing: boolean;
  readonly ignoreUnresolvable: boolean;
  /** The files win over the environment. */
  readonly override: boolean;
  readonly nullValue?: string;
  readonly trim: boolean;
}

/** One thing that a file declares. */
export type Declaration =
  | { readonly kind: "bean"; readonly bean: BeanEntry }
  | { readonly kind: "alias"; readonly name: string; readonly alias: string; readonly at: BeanFilePlace }
  | { readonly kind: "placeholders"; readonly placeholders: PlaceholderEntry }
  /** A `context:`, `aop:` or `tx:` element, checked against the schema. Each route makes of it what it can. */
  | { readonly kind: "directive"; readonly tag: string; readonly element: XmlElement };

/** `when` holds the profile expressions of the `<beans>` around it, all of which must fit. */
export type Statement = Declaration & { readonly when: readonly string[] };
