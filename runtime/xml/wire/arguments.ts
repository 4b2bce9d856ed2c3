// Which <constructor-arg> goes to which parameter.
import type { ParameterDescription, TypeDescription } from "../descriptions.js";
import type { ArgumentEntry, BeanEntry } from "../entries.js";
import { BeanDefinitionStoreError, fail, ignore, reporting, type Warn } from "../problem.js";
import { didYouMean } from "../suggestion.js";
import { fits } from "./fits.js";
import { typeOfTarget, waysToMake, type Way } from "./making.js";
import { scalarNamed } from "./text.js";
import { couldTake, wireValue } from "./values.js";
import type { Owner, Wiring, Wired } from "./wired.js";

const SUPPLIED =
  /^weftly#(Object(Provider|Factory)<|(Environment|ApplicationContext|\w*BeanFactory|ApplicationEventPublisher|ConversionService|MessageSource|ResourceLoader)$)/;

/** Whether a type is for values, which autowiring leaves alone, rather than for beans. */
export function isSimple(type: TypeDescription): boolean {
  if (type.kind === "union") return type.members.some(isSimple);
  return "element" in type ? isSimple(type.element) : type.kind !== "object";
}

/**
 * The first overload that takes the arguments, preferring those with the stated types. If none does, the likeliest says
 * why. With `autowire="constructor"`, the one with the most parameters for which there are beans comes first.
 */
export function chooseWay(around: Wiring, owner: Owner, bean: BeanEntry): { way: Way; args: Wired[] } {
  const ways = waysToMake(around, bean);
  const greedy =
    ways.length > 1 && bean.autowire === "constructor" ? ways.filter((way) => isSatisfied(around, bean, way)) : [];
  const ranked = [...new Set([...greedy.sort((a, b) => b.parameters.length - a.parameters.length), ...ways])];
  const stated = ways.length > 1 ? ranked.filter((way) => hasStatedTypes(around, bean, way)) : [];
  const problems: unknown[] = [];
  for (const way of new Set([...stated, ...ranked])) {
    try {
      // What is odd about an overload counts only if it is the one that is used.
      const warnings: Parameters<Warn>[] = [];
      const args = wireArguments({ ...around, warn: (...warning) => warnings.push(warning) }, owner, bean, way);
      for (const warning of warnings) around.warn?.(...warning);
      return { way, args };
    } catch (error) {
      if (!(error instanceof BeanDefinitionStoreError)) throw error;
      problems.push(error);
    }
  }
  throw problems[0];
}

/** Whether each parameter that the file leaves open can do without a bean, or has one. */
function isSatisfied(around: Wiring, bean: BeanEntry, way: Way): boolean {
  const placed = reporting(ignore, () => placeArguments(around, bean, way));
  return (
    !!placed &&
    way.parameters.every(
      ({ type, optional, rest, annotated }, index) =>
        placed[index] || optional || rest || annotated || (!isSimple(type) && hasCandidate(around, bean, type)),
    )
  );
}

function hasCandidate(around: Wiring, self: BeanEntry, type: TypeDescription): boolean {
  const wanted = "element" in type ? type.element : type;
  // The container supplies Weftly's own types, such as `Environment` and `ObjectProvider`.
  if (SUPPLIED.test(wanted.key) || around.hasOutsideBeanOf?.(wanted)) return true;
  const { registry } = around;
  return registry.registrations.some((registration) => {
    const { at, abstract, autowireCandidate, names } = registration.bean;
    if (at === self.at || abstract || autowireCandidate === false) return false;
    const have = typeOfTarget(around, { name: names[0] ?? "", registration });
    if (have.kind === "any" || !fits(around, have, wanted) || !registry.isActive(registration)) return false;
    return registry.find(registry.nameOf(registration)).registration === registration;
  });
}

function statedType({ type, value }: ArgumentEntry): string | undefined {
  return type ?? (value.kind === "text" ? value.type : undefined);
}

function hasStatedTypes(around: Wiring, bean: BeanEntry, way: Way): boolean {
  const agrees = (arg: ArgumentEntry | undefined, index: number): boolean =>
    !arg || isOfType(around, (way.parameters[index] ?? way.parameters.at(-1)!).type, statedType(arg));
  return !!bean.args?.some(statedType) && !!reporting(ignore, () => placeArguments(around, bean, way).every(agrees));
}

function wireArguments(around: Wiring, owner: Owner, bean: BeanEntry, way: Way): Wired[] {
  const rest = way.parameters.find((parameter) => parameter.rest);
  const parameters = way.parameters.filter((parameter) => !parameter.rest);
  const placed = placeArguments(around, bean, way);
  const args = Array.from({ length: Math.max(placed.length, parameters.length) }, (_, index): Wired => {
    const parameter = parameters[index] ?? rest!;
    const { name, type, optional = false, annotated } = parameter;
    const given = placed[index];
    if (given) return wireValue(around, owner, given.value, type, `The parameter '${name}'`);
    // As for a component, a required parameter that takes a bean needs no mark.
    const injected = annotated || (!isSimple(type) && (bean.autowire === "constructor" || !optional));
    if (injected && !parameter.rest) return { kind: "autowired", index, name, type, optional, at: bean.at };
    if (optional) return { kind: "constant", value: undefined };
    const fix = `Add a <constructor-arg name="${name}">.`;
    fail("wrong-arguments", bean.at, `Nothing is given for the parameter '${name}' of ${signature(way)}.`, fix);
  });
  return args.slice(0, args.findLastIndex((arg) => arg.kind !== "constant" || arg.value !== undefined) + 1);
}

function signature({ title, parameters }: Way): string {
  const text = ({ name, type, optional, rest }: ParameterDescription): string =>
    rest ? `...${name}: ${type.text}[]` : `${name}${optional ? "?" : ""}: ${type.text}`;
  return `${title}(${parameters.map(text).join(", ")})`;
}

/** First by index and name. The others go, in order, each to the first parameter that could take it. */
function placeArguments(around: Wiring, { args = [] }: BeanEntry, way: Way): (ArgumentEntry | undefined)[] {
  const { parameters } = way;
  const hasRest = !!parameters.at(-1)?.rest;
  const names = parameters.map(({ name }) => name);
  const placed: (ArgumentEntry | undefined)[] = [];
  const loose: ArgumentEntry[] = [];
  const refuse = (arg: ArgumentEntry, problem: string, hint?: string): never =>
    fail("wrong-arguments", arg.at, `${signature(way)} ${problem}.`, hint);

  for (const arg of args) {
    const index = arg.index ?? (arg.name === undefined ? undefined : names.indexOf(arg.name));
    if (index === undefined) loose.push(arg);
    else if (index < 0) refuse(arg, `has no parameter '${arg.name}'`, didYouMean(arg.name!, names));
    else if (index >= parameters.length + (hasRest ? args.length : 0))
      refuse(arg, `has no parameter at index ${index}`);
    else if (arg.name !== undefined && names[index] !== arg.name) refuse(arg, `has no '${arg.name}' at index ${index}`);
    else if (placed[index]) refuse(arg, `is given its parameter '${names[index]}' twice`);
    else placed[index] = arg;
  }

  const open = [...parameters.keys()].filter((index) => !placed[index] && !parameters[index]!.rest);
  for (const [done, index] of open.entries()) {
    const { type } = parameters[index]!;
    const fitting = loose.findIndex(
      (arg) => couldTake(around, type, arg.value) && isOfType(around, type, statedType(arg)),
    );
    // With no parameter to spare, the next argument is meant for this one, and converting it will say what is wrong.
    const chosen = fitting < 0 && loose.length >= open.length - done ? loose.findIndex((arg) => !arg.type) : fitting;
    if (chosen >= 0) placed[index] = loose.splice(chosen, 1)[0];
  }
  for (const arg of loose) {
    let index = hasRest ? parameters.length - 1 : open.find((index) => !placed[index] && !arg.type);
    if (index === undefined) {
      return refuse(
        arg,
        arg.type ? `has no free parameter of type ${arg.type}` : `cannot take ${args.length} arguments`,
      );
    }
    while (placed[index]) index++;
    placed[index] = arg;
  }
  return placed;
}

/** Whether a parameter has the type that a `type` attribute names. */
function isOfType(around: Wiring, type: TypeDescription, name: string | undefined): boolean {
  if (name === undefined || type.kind === "any" || type.text === name.replace(/.*[.#]/, "")) return true;
  if (type.kind === "union") return type.members.some((member) => isOfType(around, member, name));
  if (type.kind === "scalar")
    return [type.shape, type.shape === "duration" && "number"].includes(scalarNamed(name) ?? "unknown");
  if (type.kind !== "object") return /\[\]$|^java\.util\./.test(name);
  const named = around.classes.find(name);
  return "instance" in named && around.classes.fits(named.instance, type);
}
