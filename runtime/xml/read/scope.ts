import type { BeanEntry, Declaration, Text } from "../entries.js";
import type { XmlElement } from "./elements.js";
import type { NamespaceHandler } from "./namespace-handler.js";

/** The `default-*` attributes in force. */
export interface Defaults {
  readonly lazy?: boolean;
  readonly merge?: boolean;
  readonly autowire?: string;
  readonly candidates?: readonly string[];
  readonly init?: Text;
  readonly destroy?: Text;
}

/** What the elements inside one `<beans>` are read with. */
export interface Scope {
  readonly folder: string;
  readonly defaults: Defaults;
  readonly handlers: ReadonlyMap<string, NamespaceHandler>;
  declare(declaration: Declaration): void;
  /** Reads a `<bean>`, or an element of a custom namespace, that stands where a value does. */
  readInnerBean(element: XmlElement): BeanEntry;
  /** The keys and values of the `.properties` files at a location. */
  properties(location: Text, optional: boolean): (readonly [key: string, value: Text])[];
}
