// A bean's advice chains as straight-line code: one small function for each step of each method.
import { holderOf } from "../graph/beans.js";
import type { AdviceStep, Bean, Chain, Step, Weave } from "../graph/graph.js";
import type { Binding } from "../model/advice.js";
import type { TypeDeclaration } from "../model/declarations.js";
import { ARITIES, bodySymbol, chainsSymbol, copySymbol, type Arity } from "../model/symbols.js";
import { fullName } from "../model/type-index.js";
import { copiesProceed, linkText, testText, valueText, type CallShape } from "./advice-link.js";
import { some, argumentCode, call, nameCode, type CodeObject } from "./code.js";
import { block, list, tallList } from "./layout.js";
import { access, isIdentifier, quote, type ModuleScope } from "./module-scope.js";
import { printCode, propertyKey } from "./print-code.js";

/** The function that binds the chains of one class's methods, while it is being written. */
interface Binder {
  readonly scope: ModuleScope;
  readonly bean: Bean;
  readonly weave: Weave;
  readonly localName: (base: string, role?: string) => string;
  /** Aspect's bean name to parameter. */
  readonly aspects: Map<string, string>;
  /** Expression to the constant that holds it. */
  readonly constants: Map<string, string>;
  readonly lines: string[];
}

const RESERVED = new Set([
  "target",
  "args",
  "result",
  "error",
  "container",
  "next",
  "body",
  "await",
  "globalThis",
  "undefined",
]);

function shapeOf({ method, inPlace }: Chain): CallShape {
  if (!inPlace || method.body?.variadic) return { args: ["...args"] };
  // Capitals are left to classes, which the chain may name.
  const isFree = (name: string): boolean => isIdentifier(name) && /^\p{Ll}[^$]*$/u.test(name) && !RESERVED.has(name);
  const names = method.parameters.map(({ name }, index) => (isFree(name) ? name : `$${index}`));
  return { names, args: names };
}

function constant({ localName, constants, lines }: Binder, expression: string, base: string, role: string): string {
  let name = constants.get(expression);
  if (!name) {
    constants.set(expression, (name = localName(base, role)));
    lines.push(`const ${name} = ${expression};`);
  }
  return name;
}

function parameterFor({ aspects, localName }: Binder, aspect: string): string {
  if (!aspects.has(aspect)) aspects.set(aspect, localName(aspect));
  return aspects.get(aspect)!;
}

function aspectOf(binder: Binder, { aspect: { name }, onlyIf }: AdviceStep): string {
  const { scope } = binder;
  const given = parameterFor(binder, name);
  if (!onlyIf) return given;
  // A scoped aspect's stand-in knows its prototype outside the scope, but not its properties.
  const isIt = `${given} && globalThis.Object.getPrototypeOf(${given}) === ${scope.class(onlyIf)}.prototype`;
  return constant(binder, `${isIt} ? ${given} : undefined`, name, "active");
}

function signatureName(binder: Binder, { method, declaring }: Chain): string {
  const parts = [method.name, declaring.name, fullName(declaring), method.parameters.map(({ name }) => name)];
  return constant(binder, printCode(binder.scope, call("signature", ...parts)), method.name, "site");
}

function boundText(binder: Binder, shape: CallShape, binding: Exclude<Binding, { kind: "join-point" }>): string {
  if (binding.kind !== "annotation") return valueText(shape, binding);
  const { scope, bean, weave } = binder;
  const { use } = binding;
  const holder = holderOf(scope.types, use, bean, weave.type);
  return constant(binder, printCode(scope, argumentCode(use, holder) ?? {}), use.name, "attributes");
}

/** The call of the advice, and the value that is `undefined` when its aspect is absent. */
function adviceCall(
  binder: Binder,
  chain: Chain,
  shape: CallShape,
  step: AdviceStep,
  next: string,
): [call: string, guard: string] {
  const { scope } = binder;
  const { method, declaring, kind } = step.advice;
  const aspect = aspectOf(binder, step);
  const callee = aspect + access(method.name);
  const bound = step.match.bindings.flatMap((binding) =>
    binding.kind === "join-point" ? [] : boundText(binder, shape, binding),
  );
  if (step.match.bindings[0]?.kind !== "join-point") return [`${callee}(${bound.join(", ")})`, aspect];
  const site = signatureName(binder, chain);
  const proceeds = kind === "around";
  // Whether a copy is up to date is settled once, for one instance, and a stand-in stands for many.
  const copies = !step.aspect.proxy && copiesProceed(method) === proceeds && method.body?.copies;
  if (!copies) {
    const parts = [site, "target", `[${shape.args.join(", ")}]`, ...(proceeds ? [next] : [])];
    return [`${callee}(${[`${scope.runtime("joinPoint")}(${parts.join(", ")})`, ...bound].join(", ")})`, aspect];
  }
  const count = copies === "per-arity" ? shape.names?.length : undefined;
  const arity: Arity = ARITIES.find((fixed) => fixed === count) ?? "n";
  const copy = scope.symbol(copySymbol(declaring.key, method.name, arity), method.name, String(arity));
  const lookup = `${scope.runtime("adviceOf")}(${aspect}, ${quote(method.name)}, ${copy}, ${proceeds}, ${bound.length})`;
  const holder = constant(binder, lookup, step.aspect.name, String(arity));
  return [
    `${holder}[${copy}](${[...(proceeds ? [next] : []), site, "target", ...bound, ...shape.args].join(", ")})`,
    holder,
  ];
}

/** An expression for the link that runs `step` around the link named `next`. */
function stepText(binder: Binder, chain: Chain, step: Step, next: string, name: string): string {
  const { scope } = binder;
  if (step.kind !== "advice") {
    return printCode(scope, scope.lower.step(step), {
      container: () => "container",
      signature: () => signatureName(binder, chain),
      next: () => next,
    });
  }
  const shape = shapeOf(chain);
  const parameters = ["target", ...shape.args].join(", ");
  const [run, guard] = adviceCall(binder, chain, shape, step, next);
  const { test, outcomeTest } = step.match;
  const link = linkText(scope, name, {
    kind: step.advice.kind,
    method: chain.method,
    advice: step.advice.method,
    parameters,
    proceed: `${next}(${parameters})`,
    run,
    test: test && testText(scope, shape, test),
    outcomeTest: outcomeTest && testText(scope, shape, outcomeTest),
  });
  return `!${guard} ? ${next} : ${link}`;
}

function linkName({ localName }: Binder, { method }: Chain, step: Step): string {
  return localName(method.name, (step.kind === "advice" ? step.advice.method.name : step.id).replace(/\W/g, ""));
}

/** Adds the statements that wrap the link `run` in `steps` to `lines`, and returns an expression for the outermost link. */
function unroll(binder: Binder, chain: Chain, steps: readonly Step[], run: string, lines: string[]): string {
  const { scope } = binder;
  const isWatched = steps.some((step) => step.kind === "advice" && step.advice.kind.startsWith("after"));
  const body = isWatched && chain.method.body?.keepsPromise ? binder.localName(chain.method.name, "kept") : run;
  if (body !== run) lines.push(`const ${body} = ${scope.runtime("keeping")}(${run});`);
  if (steps.some((step) => step.kind === "advice" && step.dynamicOrder)) {
    // The sort at run time is stable, so this is the order of equals: aspects by name, then the other steps.
    const byName = (a: Step, b: Step): number =>
      a.kind === "advice" && b.kind === "advice"
        ? Number(a.aspect.name > b.aspect.name) - Number(a.aspect.name < b.aspect.name)
        : Number(b.kind === "advice") - Number(a.kind === "advice");
    const ranked = steps.toSorted(byName).map((step) => {
      const order = step.kind === "advice" && step.dynamicOrder ? `${aspectOf(binder, step)}?.getOrder()` : step.order;
      return `[${order}, (next) => ${stepText(binder, chain, step, "next", linkName(binder, chain, step))}]`;
    });
    return `${scope.runtime("ordered")}(${body}, ${tallList("[", ranked, "]")})`;
  }
  return steps.reduceRight((next, step) => {
    const name = linkName(binder, chain, step);
    const link = stepText(binder, chain, step, next, name);
    lines.push(`const ${name} = ${link};`);
    return name;
  }, body);
}

function inPlaceChain(binder: Binder, chain: Chain): string {
  const { scope, weave, lines } = binder;
  const { method, declaring, steps, direct } = chain;
  if (lines.length > 0) lines.push("");
  const { args } = shapeOf(chain);
  const sibling = scope.symbol(bodySymbol(declaring.key, method.name), method.name, "body");
  const body = constant(
    binder,
    `(${["target", ...args].join(", ")}) => target[${sibling}](${args.join(", ")})`,
    method.name,
    "run",
  );
  const link = unroll(binder, chain, steps, body, lines);
  // The first body that a call on `super` reaches must take note of it, or the one below would repeat the advice.
  const notes = weave.chains.some((other) => other.direct && other.method.name === method.name);
  const links = [link, ...(direct ? [unroll(binder, chain, direct, body, lines)] : [])];
  const whole = notes ? `${scope.runtime("overridden")}(${[quote(method.name), ...links].join(", ")})` : link;
  return `${propertyKey(`$${method.name}`)}: ${whole}`;
}

function outsideChain(binder: Binder, chain: Chain): string {
  const lines: string[] = [];
  const link = unroll(binder, chain, chain.steps, "body", lines);
  return `[${quote(chain.method.name)}, (body) => ${block([...lines, `return ${link};`])}]`;
}

/** A function that binds the chains of a class's methods, and of those that the class inherits. */
interface Bound {
  readonly name: string;
  readonly aspects: readonly string[];
  /** Which of the two lists its result has. */
  readonly lists: readonly string[];
}

/** Declares the function for the chains that `holder` declares. It calls that of the base class for the rest. */
function bind(scope: ModuleScope, bean: Bean, weave: Weave, holder?: TypeDeclaration, base?: Bound): Bound {
  const name = holder && holder.key !== weave.type.key ? holder.name : bean.name;
  const binder: Binder = {
    scope,
    bean,
    weave,
    localName: scope.localNames(),
    aspects: new Map(),
    constants: new Map(),
    lines: [],
  };
  const chains = weave.chains.filter(({ declaring }) => declaring === holder);
  const links = chains.filter(({ inPlace }) => inPlace).map((chain) => inPlaceChain(binder, chain));
  const symbol = holder && links.length > 0 && scope.symbol(chainsSymbol(holder.key), holder.name, "chains");
  const own = {
    inPlace: symbol ? [list("[", [symbol, list("{", links, "}")], "]")] : [],
    outside: chains.filter(({ inPlace }) => !inPlace).map((chain) => outsideChain(binder, chain)),
  };
  const given = base && list("(", ["container", ...base.aspects.map((aspect) => parameterFor(binder, aspect))], ")");
  const inherited = base && constant(binder, base.name + given, "inherited", "");
  const lists = Object.entries(own)
    .map(([key, items]) => [key, base?.lists.includes(key) ? [...items, `...${inherited}.${key}`] : items] as const)
    .filter(([, items]) => items.length > 0);
  const result = list(
    "{",
    lists.map(([key, items]) => `${key}: ${list("[", items, "]")}`),
    "}",
  );
  const parameters = list("(", ["container", ...binder.aspects.values()], ")");
  return {
    name: scope.function(`${parameters} ${block([...binder.lines, `return ${result};`])}`, name, "weave"),
    aspects: [...binder.aspects.keys()],
    lists: lists.map(([key]) => key),
  };
}

/**
 * The `aspects` and `chains` of one weave of a bean. Each class in its hierarchy gets a function
 * outside the table, which all beans share whose chains for that class are the same.
 */
export function chainsCode(scope: ModuleScope, bean: Bean, weave: Weave): CodeObject {
  const holders = [...new Set(weave.chains.map(({ declaring }) => declaring))];
  const onBase = (base: Bound | undefined, holder: TypeDeclaration): Bound => bind(scope, bean, weave, holder, base);
  const bound = holders.reduceRight(onBase, undefined) ?? bind(scope, bean, weave);
  return { aspects: bound.aspects, chains: nameCode(bound.name), setters: some(weave.setters ?? []) };
}
