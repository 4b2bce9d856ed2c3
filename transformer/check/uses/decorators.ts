// Why a use of a decorator that defines, describes or wires a bean did nothing.
import { notAnAspect } from "../../messages/advice.js";
import { notInherited } from "../../messages/no-effect.js";
import { unmanagedClass } from "../../messages/wiring.js";
import type { TypeDeclaration } from "../../model/declarations.js";
import { ADVICE, type Decorators } from "../../model/decorators.js";
import type { Decoration, Model } from "../../model/model.js";
import { selfType } from "../../model/type-index.js";
import { option, partsOf, referencesOf, useOf } from "../../model/values.js";
import { lenient, noBeanFinding, wordingOf, type Account, type Idle } from "./verdict.js";

/** These take effect in any class. */
const ANYWHERE = new Set(["Application", "Inherited", "Pointcut", "DeclareError", "DeclareWarning"]);
const IN_ASPECTS = new Set([...ADVICE, "DeclareParents"]);
/** Read from the class of a bean that the container constructs, and from its base classes. */
const ON_BEANS = new Set(["Bean", "Import", "ComponentScan"]);

/** Whether a class's decorator describes one bean, and so is not read from that bean's base classes. */
function describesOneBean({ rules }: Decorators, { use: { name }, target }: Decoration): boolean {
  const rule = rules[name];
  return target === "class" && !rule?.makes && (name === "ImportResource" || !!rule?.on.includes("static method"));
}

/** Whether a member's decorator is read from a factory's result too. */
function wiresMember({ injectors }: Decorators, name: string): boolean {
  return [...injectors, "Lookup", "PostConstruct", "PreDestroy", "EventListener"].includes(name);
}

function idleAdvice(account: Account, decoration: Decoration, type: TypeDeclaration): Idle | undefined {
  const { model, graph, standing } = account;
  const { use, owner } = decoration;
  if (standing.aspects.has(owner) || standing.handedOver.has(owner)) return undefined;
  const isMarked = model.types.lineage(selfType(type)).some((each) => useOf(each, "Aspect"));
  if (!isMarked && !type.abstract && (standing.isClosed || standing.held.has(owner)))
    return {
      finding: notAnAspect({ at: use.at, name: use.via?.name ?? use.name, type: type.name }),
      ofClass: "annotation",
    };
  if (!standing.isClosed || graph.testFiles.has(use.at.file)) return undefined;
  return { finding: noBeanFinding(account, decoration), ofClass: "annotation" };
}

/** A use that needs its class to be a bean in a particular way, in a class that is not written to be one. */
function misplacedInClass(
  { model, graph, standing }: Account,
  decoration: Decoration,
  type: TypeDeclaration,
): Idle | undefined {
  const { decorators, types } = model;
  const { use, owner, target, member } = decoration;
  const { at, name } = use;
  const isLibrary = model.emitsDeclarations && (model.entryPoints.length > 0 || !standing.isClosed);
  if (graph.applications.length === 0 || isLibrary) return undefined;
  if (standing.constructed.has(owner) || useOf(type, ...decorators.stereotypes)) return undefined;
  const isOwn = describesOneBean(decorators, decoration);
  const isBase = (): boolean =>
    standing.components.has(owner) ||
    [...types.all()].some(
      (other) =>
        (other.abstract || standing.constructed.has(other.key)) &&
        types.superclasses(selfType(other)).some(({ key }) => key === owner),
    );
  // Whoever calls `new` passes the arguments.
  const isArgument = target === "parameter" && member === "constructor";
  const isMade = standing.managed.has(owner);
  const isRead =
    target === "parameter" ? !isArgument : !isOwn && !ON_BEANS.has(name) && (isMade || !wiresMember(decorators, name));
  if (isRead) return undefined;
  if (isBase()) return isOwn ? { finding: notInherited({ at, name, type: type.name }) } : undefined;
  return { finding: unmanagedClass({ at, name, type: type.name, isMade }), ofClass: "wiring" };
}

/** Whether the project may leave a class out on purpose: a decorator names it, or a scan has filters. */
function mayBeLeftOut({ decorations }: Model, type: TypeDeclaration): boolean {
  return decorations.some(({ use: { name, args }, owner }) => {
    if (name === "ComponentScan" && (option(args[0], "excludeFilters") ?? option(args[0], "useDefaultFilters")))
      return true;
    return (
      (name.startsWith("Declare") && owner === type.key) || referencesOf(...args.flatMap(partsOf)).includes(type.key)
    );
  });
}

export function idleDecoratorOf(account: Account, decoration: Decoration): Idle | undefined {
  const { model, graph, standing } = account;
  const { use, owner } = decoration;
  const type = model.types.get(owner)!;
  if (ANYWHERE.has(use.name)) return undefined;
  if (IN_ASPECTS.has(use.name)) return idleAdvice(account, decoration, type);
  const misplaced = misplacedInClass(account, decoration, type);
  if (misplaced) return misplaced;
  const isUsed = standing.managed.has(owner) || standing.handedOver.has(owner);
  if (isUsed || type.abstract || !standing.isClosed || graph.testFiles.has(use.at.file)) return undefined;
  // A factory may return it under another type. The rule for hidden callbacks speaks of that.
  if (standing.held.has(owner) || useOf(type, "Application")) return undefined;
  const isComponent = standing.components.has(owner);
  if (wordingOf(account, use) && !isComponent)
    return { finding: noBeanFinding(account, decoration), ofClass: "built-in" };
  return mayBeLeftOut(model, type)
    ? undefined
    : { finding: lenient(noBeanFinding(account, decoration)), ofClass: "wiring", rank: 1 };
}
