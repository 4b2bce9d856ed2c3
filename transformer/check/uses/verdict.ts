// What the judges of single uses are given, and what they say.
import type { Graph } from "../../graph/graph.js";
import { idleAnnotation } from "../../messages/advice.js";
import type { Finding, Message } from "../../messages/finding.js";
import type { Stray } from "../../messages/phrases.js";
import type { AnnotationUse, TypeDeclaration } from "../../model/declarations.js";
import type { DecoratorRule } from "../../model/decorators.js";
import type { Decoration, Model } from "../../model/model.js";
import { useOf } from "../../model/values.js";
import type { Rule } from "../rule.js";
import type { Readers } from "./readers.js";
import type { Standing } from "./standing.js";

/** An extension's own diagnostics for its decorators, in place of the general ones. */
export interface Wording {
  /** `why` reads on from the decorator's name. */
  readonly idle: Message<{ decorator: string; why: string; fix: string }>;
  /** An annotated class is made with `new`, outside the container. */
  readonly constructed: Message<Stray>;
}

/** Why no bean is an object of a class, in words that follow "because", and what to do. */
export type NoBean = readonly [why: string, fix: string];

/** How an extension takes part in checking. */
export interface CheckHooks {
  /** Its decorators, by name. Each is declared in the runtime with `decorator` or `marker`. */
  readonly decorators?: Readonly<Record<string, DecoratorRule>>;
  /** What it checks in the graph. */
  readonly rules?: readonly Rule[];
  /** Its own diagnostics for those of its decorators that take no effect. Without them, the general ones are used. */
  readonly wording?: Wording;
  /** For a class without a stereotype that it could have made a bean of. */
  readonly whyNoBean?: (model: Model, type: TypeDeclaration) => NoBean | undefined;
}

export interface Account {
  readonly model: Model;
  readonly graph: Graph;
  readonly standing: Standing;
  readonly hooks: readonly CheckHooks[];
  readonly entered: (decoration: Decoration) => boolean;
  readonly readersOf: (use: AnnotationUse) => Readers;
}

/** A use that did nothing. */
export interface Idle {
  readonly finding: Finding;
  /** The fault lies with its class. This names the kind of decorator, of which one use speaks for all in the class. */
  readonly ofClass?: string;
  /** Among the uses in one class, a lower rank tells the user more. */
  readonly rank?: number;
}

export const lenient = (finding: Finding, isLenient = true): Finding =>
  isLenient ? { ...finding, lenient: true } : finding;

export function wordingOf({ hooks }: Account, { origin, name }: AnnotationUse): Wording | undefined {
  return origin === "weftly" ? hooks.find(({ decorators }) => decorators?.[name])?.wording : undefined;
}

/** The finding for a use that does nothing. `why` reads on from the decorator's name. */
export function idleFinding(
  account: Account,
  use: AnnotationUse,
  why: string,
  fix: string,
  name = use.via?.name ?? use.name,
): Finding {
  const { at } = use;
  return wordingOf(account, use)?.idle({ at, decorator: use.name, why, fix }) ?? idleAnnotation({ at, name, why, fix });
}

function whyNoBean({ model, standing, hooks }: Account, type: TypeDeclaration): NoBean {
  const { name } = type;
  if (useOf(type, ...model.decorators.stereotypes) && !type.abstract)
    return [
      `no application scans ${name}, so it is never a bean`,
      `Add @Import(${name}) to the root, or add its folder to the root's @ComponentScan.`,
    ];
  if (standing.managed.has(type.key))
    return [
      `a ${name} is only handed to the context as a finished object, which gets no advice`,
      "Return the object from a @Bean method instead.",
    ];
  if (type.abstract)
    return [`no bean extends ${name}`, "Make a subclass a component, or return one from a @Bean method."];
  const fix = "Add @Component() to the class, in a folder that an application scans, or return it from a @Bean method.";
  return hooks.map((each) => each.whyNoBean?.(model, type)).find(Boolean) ?? [`${name} is never a bean`, fix];
}

/** The finding for a use in a class that no bean is an object of. */
export function noBeanFinding(account: Account, { use, owner }: Decoration): Finding {
  const [why, fix] = whyNoBean(account, account.model.types.get(owner)!);
  return idleFinding(account, use, `has no effect, because ${why}`, fix);
}
