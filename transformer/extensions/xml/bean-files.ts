import type { ClassDescription, Classes, TypeDescription } from "../../../runtime/xml/descriptions.js";
import type { Statement } from "../../../runtime/xml/entries.js";
import type { Linker } from "../../link/linker.js";
import type { Finding } from "../../messages/finding.js";
import type { TypeDeclaration } from "../../model/declarations.js";
import type { TypeKey, TypeRef } from "../../model/types.js";

/** Types as bean files need them. Each is read when first asked for, since a file may name any package's class. */
export interface ClassCatalogue extends Classes {
  /** A class, an interface or an annotation, by the name that a bean file gives it. */
  declarationNamed(name: string): TypeDeclaration | { readonly problem: readonly (string | undefined)[] };
  describeClass(key: TypeKey): ClassDescription | undefined;
  describe(type: TypeRef): TypeDescription;
  /** The way back. It puts the type, with its members, into the model. */
  refOf(type: TypeDescription): TypeRef;
}

/** A fault that was found before any application's profiles were known. */
export interface ImportProblem {
  readonly finding: Finding;
  /** The profile expressions that it stands under. */
  readonly when: readonly string[];
  /** The namespace that no handler reads, if that is the fault. */
  readonly namespace?: string;
}

/** One `@ImportResource`, with all that its files declare under any profile. */
export interface BeanFileImport {
  readonly owner: TypeKey;
  readonly statements: readonly Statement[];
  /** The locations of the `.properties` files that they name. */
  readonly settingsFiles: readonly string[];
  /** Whether each counts depends on the application that has the owner. */
  readonly problems: ImportProblem[];
  /** It stands in a library, whose files matter only if an application uses the owner. */
  readonly isForeign: boolean;
}

export interface BeanFiles {
  readonly imports: readonly BeanFileImport[];
  readonly classes: ClassCatalogue;
}

/** The calls whose second argument offers classes to bean files. */
export const READER_CALLS = ["createXmlContext", "XmlBeanDefinitionReader", "PropertiesBeanDefinitionReader"];

export const beanFilesOf = ({ readings }: Linker): BeanFiles => readings.beanFiles!;
