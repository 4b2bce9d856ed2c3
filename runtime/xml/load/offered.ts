// The classes that a program offers to the bean files that it reads at run time.
import type { RootLocation } from "../../config/resources/classpath.js";
import { NotTransformedError } from "../../core/not-transformed.js";
import type { Class, Definition, TypeKey } from "../../core/table.js";
import type { ClassDescription, Classes, MembersDescription, TypeDescription } from "../descriptions.js";
import { counterpartOf, ownNameOf } from "../spring-names.js";
import { didYouMean } from "../suggestion.js";
import { unpack, type Packed } from "./packed.js";

/** What the build knows of a type that a bean or a property can have. */
export interface TypeFacts {
  readonly key: TypeKey;
  /** The keys of the types that it fits. */
  readonly fits: readonly TypeKey[];
  readonly members?: MembersDescription;
}

/** What a class's annotations and interfaces ask for. */
export interface Compiled extends Partial<Definition> {
  readonly key: TypeKey;
  /** A decorator of the class that works only if a root has woven it. */
  readonly needsWeaving?: string;
  /** A decorator of the class that only the build can follow. */
  readonly needsBuild?: string;
  /** The types of the default beans that it asks for. */
  readonly wants?: readonly TypeKey[];
}

/** The argument that the build adds to `createXmlContext` and to the readers' constructors. It packs `OfferedTypes`. */
export interface Offer extends Packed {
  readonly location: RootLocation;
}

export interface OfferedTypes {
  /** One for each of the option `classes`, in the same order. */
  readonly classes: readonly ClassDescription[];
  readonly types: readonly TypeFacts[];
  /** The full names of the types that those declare. */
  readonly names: readonly (readonly [name: string, key: TypeKey])[];
  /** The enums that their members mention, by full name. */
  readonly enums?: readonly (readonly [name: string, type: TypeDescription])[];
  /** The types of the default beans that the program looks up, such as `MessageSource`. */
  readonly wants?: readonly TypeKey[];
}

export class OfferedClasses implements Classes {
  readonly #byName = new Map<string, ClassDescription>();
  readonly #classes = new Map<TypeKey, Class>();
  readonly #facts = new Map<TypeKey, TypeFacts>();

  readonly #compiled = new Map<TypeKey, Compiled>();
  readonly #named = new Map<string, TypeDescription>();
  readonly wants = new Set<TypeKey>();

  add(classes: readonly Class[], packed: Offer, compiled: readonly Compiled[]): void {
    const offer = unpack(packed) as OfferedTypes;
    for (const each of compiled) if (!this.#classes.has(each.key)) this.#compiled.set(each.key, each);
    for (const [name, key] of offer.names) this.#named.set(name, { kind: "object", key, text: name });
    for (const [name, type] of offer.enums ?? []) this.#named.set(name, type);
    for (const key of offer.wants ?? []) this.wants.add(key);
    if (offer.classes.length !== classes.length) throw new NotTransformedError("The list of classes");
    offer.classes.forEach((description, index) => {
      this.#byName.set(description.name, description);
      this.#classes.set(description.key, classes[index]!).set(description.instance.key, classes[index]!);
    });
    for (const facts of offer.types) {
      const known = this.#facts.get(facts.key);
      this.#facts.set(facts.key, { ...known, ...facts, fits: [...new Set([...(known?.fits ?? []), ...facts.fits])] });
    }
  }

  find(name: string): ReturnType<Classes["find"]> {
    const hint = (): string =>
      counterpartOf(name) ??
      didYouMean(name, this.#byName.keys()) ??
      `Add it to the option 'classes', which has: ${[...this.#byName.keys()].join(", ") || "none"}.`;
    return (
      this.#byName.get(name) ??
      this.#byName.get(ownNameOf(name)) ?? { problem: [`The program offers no class ${name}.`, hint()] }
    );
  }

  typeNamed(name: string): TypeDescription | undefined {
    return this.#named.get(name);
  }

  compiled(key: TypeKey): Compiled | undefined {
    return this.#compiled.get(key);
  }

  members({ key }: TypeDescription): MembersDescription | undefined {
    return this.#facts.get(key)?.members;
  }

  fits(have: TypeDescription, wanted: TypeDescription): boolean {
    return !!this.#facts.get(have.key)?.fits.includes(wanted.key);
  }

  /** The keys that a bean of a type is found by. */
  keysOf(type: TypeDescription): TypeKey[] {
    if (type.kind === "all") return type.members.flatMap((member) => this.keysOf(member));
    const { key } = type;
    return type.kind === "any"
      ? []
      : [
          ...new Set([
            key,
            key.replace(/^#(?=(Set|Map)<)/, "#Readonly"),
            ...(this.#facts.get(key)?.fits ?? []),
            ...(this.compiled(key)?.types ?? []),
          ]),
        ];
  }

  /** The keys of the offered classes that an object is an instance of, the nearest class first. */
  keysOfObject(value: unknown): TypeKey[] {
    const classes = [...this.#byName.values()].filter(({ key }) => value instanceof this.#classes.get(key)!);
    const keys = classes.map(({ instance }) => this.keysOf(instance)).sort((a, b) => b.length - a.length);
    return [...new Set(keys.flat())];
  }

  classOf(key: TypeKey): Class | undefined {
    return this.#classes.get(key);
  }
}
