// Why a use of the user's annotation, or of one of Weftly's that wraps methods, entered no chain.
import { annotationLevel } from "../../messages/advice.js";
import { unreadAnnotation, unselectedAnnotation } from "../../messages/annotations.js";
import type { Finding } from "../../messages/finding.js";
import { isComposed } from "../../model/inherited-annotations.js";
import type { Decoration } from "../../model/model.js";
import { idleFinding, lenient, noBeanFinding, type Account, type Idle } from "./verdict.js";

/** Anywhere else, the place itself is an error. */
const PLACES = new Set(["class", "method", "function-field", "product"]);

/** An annotation of the user's on a bean that advice can reach. */
function unreadOnBean({ graph, readersOf }: Account, { use, target }: Decoration): Finding | undefined {
  const { advice, inPattern } = readersOf(use);
  const on = target === "class" || target === "product" ? "class" : "method";
  const here = advice.filter((reader) => reader.on === on);
  // Advice that matches nothing has a warning of its own, which names this use among its near misses.
  if (inPattern || here.some(({ negated }) => negated) || (here.length > 0 ? here : advice).some(({ runs }) => !runs))
    return undefined;
  const facts = { at: use.at, name: use.name, via: use.via?.name };
  if (here[0]) return unselectedAnnotation({ ...facts, on, advice: here[0].advice });
  if (!advice[0]) return unreadAnnotation({ ...facts, on });
  return lenient(
    annotationLevel({ ...facts, on, advice: advice[0].advice.at }),
    target === "product" || graph.advisesAtRunTime,
  );
}

function idleUserAnnotation(account: Account, decoration: Decoration): Idle | undefined {
  const { model, standing, readersOf } = account;
  const { use, owner, target } = decoration;
  // The parts of a composed annotation are uses of their own.
  if (isComposed(model.types.get(use.key))) return undefined;
  const { inRule, inPattern, isLookedUp } = readersOf(use);
  const isHeld = standing.held.has(owner);
  if (inRule || (target === "class" && inPattern) || (isLookedUp && (isHeld || target === "class"))) return undefined;
  if (standing.advisable.has(owner) || (isHeld && target !== "method" && target !== "function-field")) {
    const finding = unreadOnBean(account, decoration);
    return finding && { finding };
  }
  if (standing.handedOver.has(owner)) return undefined;
  if (!isHeld)
    return { finding: lenient(noBeanFinding(account, decoration), standing.managed.has(owner)), ofClass: "annotation" };
  const why = `has no effect here: aspects and post-processors, such as ${model.types.get(owner)!.name}, are never advised`;
  return { finding: idleFinding(account, use, why, "Move the method to another bean."), ofClass: "annotation" };
}

function idleBuiltIn(account: Account, decoration: Decoration): Idle | undefined {
  const { model, standing } = account;
  const { use, owner, target, member } = decoration;
  const type = model.types.get(owner)!;
  if (!standing.held.has(owner)) {
    const isExtended = (): boolean =>
      [...model.types.all()].some(({ key }) => key !== owner && model.types.isSubtype(key, owner));
    if (type.abstract && !isExtended()) return undefined;
    const mayBeMeant = type.abstract || standing.components.has(owner);
    return { finding: lenient(noBeanFinding(account, decoration), mayBeMeant), ofClass: "built-in" };
  }
  // A composed annotation may be written on every service, also on those that this part has nothing to do for.
  if (use.via && target === "class") return undefined;
  const [why, fix] =
    target === "product"
      ? [
          `reaches no method of what ${member} returns`,
          "Declare a return type with methods that it can wrap, or remove it.",
        ]
      : [`reaches no method of any bean that is a ${type.name}`, "Move it to a method that it can wrap, or remove it."];
  return { finding: lenient(idleFinding(account, use, why, fix, use.name)) };
}

export function idleAnnotationOf(account: Account, decoration: Decoration): Idle | undefined {
  const { graph, standing, entered } = account;
  const { use, target } = decoration;
  // Tests may do without advice, and a library's users decide what becomes a bean.
  if (!standing.isClosed || graph.testFiles.has(use.at.file) || !PLACES.has(target) || entered(decoration))
    return undefined;
  return use.origin === "user" ? idleUserAnnotation(account, decoration) : idleBuiltIn(account, decoration);
}
