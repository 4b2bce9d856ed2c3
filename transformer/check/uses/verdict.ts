// What the judges of single uses are given, and what they say.
import type { Graph } from "../../graph/graph.js";
import { idleAnnotation } from "../../messages/advice.js";
import type { Finding, Message } from "../../messages/finding.js";
import type { Stray } from "../../messages/phrases.js";
import type { AnnotationUse } from "../../model/declarations.js";
import type { Decoration, Model } from "../../model/model.js";
import { useOf } from "../../model/values.js";
import type { Readers } from "./readers.js";
import type { Standing } from "./standing.js";

/** An extension's own diagnostics for its decorators, in place of the general ones. */
export interface Wording {
  /** `why` reads on from the decorator's name. */
  readonly idle: Message<{ decorator: string; why: string; fix: string }>;
  /** An annotated class is made with `new`, outside the container. */
  readonly constructed: Message<Stray>;
}

/** By the name of the decorator. */
export type Wordings = ReadonlyMap<string, Wording>;

export interface Account {
  readonly model: Model;
  readonly graph: Graph;
  readonly standing: Standing;
  readonly wordings: Wordings;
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

export function wordingOf(wordings: Wordings, { origin, name }: AnnotationUse): Wording | undefined {
  return origin === "weftly" ? wordings.get(name) : undefined;
}

/** Why no bean is an object of a class. A `given` one is only provided or registered as a finished object. */
type NoBean = "plain" | "unscanned" | "abstract" | "given" | "nest";

function whyNoBean(type: string, reason: NoBean): { why: string; fix: string } {
  const [why, fix] = {
    plain: [
      `${type} is never a bean`,
      "Add @Component() to the class, in a folder that an application scans, or return it from a @Bean method.",
    ],
    unscanned: [
      `no application scans ${type}, so it is never a bean`,
      `Add @Import(${type}) to the root, or add its folder to the root's @ComponentScan.`,
    ],
    abstract: [`no bean extends ${type}`, "Make a subclass a component, or return one from a @Bean method."],
    given: [
      `a ${type} is only handed to the context as a finished object, which gets no advice`,
      "Return the object from a @Bean method instead.",
    ],
    nest: [
      `no application knows that Nest makes ${type}`,
      'Import WeftlyModule.forRoot(Root) from "weftly/nest" in a Nest module, with a root that scans this folder.',
    ],
  }[reason];
  return { why: `has no effect, because ${why}`, fix: fix! };
}

/** The finding for a use in a class that no bean is an object of. */
export function noBeanFinding({ model, standing, wordings }: Account, { use, owner }: Decoration): Finding {
  const type = model.types.get(owner)!;
  const isComponent = !!useOf(type, ...model.decorators.stereotypes) && !type.abstract;
  const reason: NoBean = isComponent
    ? "unscanned"
    : standing.managed.has(owner)
      ? "given"
      : type.abstract
        ? "abstract"
        : type.annotations.some(({ key }) => model.types.get(key)?.module?.startsWith("@nestjs/"))
          ? "nest"
          : "plain";
  const { why, fix } = whyNoBean(type.name, reason);
  const { at } = use;
  return (
    wordingOf(wordings, use)?.idle({ at, decorator: use.name, why, fix }) ??
    idleAnnotation({ at, name: use.via?.name ?? use.name, why, fix })
  );
}
