// <tx:advice> and <tx:annotation-driven>.
import { wildcard } from "../../../../runtime/core/wildcard.js";
import { optionProblems, transactionalRules } from "../../../../runtime/tx/option-rules.js";
import { fail } from "../../../../runtime/xml/problem.js";
import type { XmlElement } from "../../../../runtime/xml/read/elements.js";
import { content, flag, integer, word, words } from "../../../../runtime/xml/read/schema.js";
import { idleTransactionAdvisor } from "../messages.js";
import { argumentCode, CONTAINER, NEXT, runtime, SIGNATURE, call } from "../../../lower/code.js";
import type { AnnotationUse, Value } from "../../../model/declarations.js";
import type { Place } from "../../../model/place.js";
import type { Bean, Condition, Step } from "../../../graph/graph.js";
import { compilePointcut, type Pointcut } from "../../../pointcut/compile-pointcut.js";
import type { ApplicationLinker, Linker } from "../../../link/linker.js";
import { canReturnPromise, isReachedFromClass } from "../../tx/attributes.js";
import { linkManager } from "../../tx/managers.js";
import { isAdvisable } from "../../../link/weaving/advice-steps.js";
import { ORDER, type Site, type StepSource } from "../../../link/weaving/site.js";
import { pointcutOf, type Pointcuts } from "./advice.js";
import { checked, xmlCall } from "./codes.js";
import { directivesOf, type Directive, type Group } from "./groups.js";
import { inEachCase, type FileLinker } from "./wire.js";

/** One `<tx:method>`, as the `@Transactional` that says the same. */
interface MethodRule {
  readonly pattern: string;
  readonly use: AnnotationUse;
}

interface Advisor {
  readonly at: Place;
  readonly pointcut: Pointcut;
  readonly rules: readonly MethodRule[];
  readonly order: number;
  readonly conditions: readonly Condition[];
  used?: boolean;
}

// By an application's list of beans, which is there before the application is.
const advisors = new WeakMap<readonly Bean[], Advisor[]>();
const settings = new WeakMap<readonly Bean[], { manager?: string; order?: number }>();

function errorClasses({ model }: Linker, element: XmlElement, name: string): Value | undefined {
  const items = words(word(element, name)).map(({ text, at }): Value => {
    const found = model.beanFiles.classes.find(
      text.replace(/^(java\.lang\.)?(Throwable|(Runtime)?Exception)$/, "Error"),
    );
    return "problem" in found ? fail("unknown-class", at, ...found.problem) : { kind: "reference", key: found.key };
  });
  return items.length > 0 ? { kind: "array", items } : undefined;
}

function ruleOf(linker: Linker, element: XmlElement, transactionManager: string | undefined): MethodRule {
  const { at } = element;
  const plain = Object.entries({
    transactionManager,
    propagation: word(element, "propagation")?.text,
    isolation: word(element, "isolation")?.text,
    readOnly: flag(element, "read-only"),
    timeout: integer(element, "timeout"),
  }).filter(([, value]) => value !== undefined);
  const [problem] = optionProblems(Object.fromEntries(plain), transactionalRules);
  if (problem) fail("invalid", at, problem);
  const entries: [string, Value | undefined][] = [
    ...plain.map(([name, value]): [string, Value] => [name, { kind: "constant", value }]),
    ["rollbackFor", errorClasses(linker, element, "rollback-for")],
    ["noRollbackFor", errorClasses(linker, element, "no-rollback-for")],
  ];
  const options: Value = { kind: "object", entries: entries.filter((entry): entry is [string, Value] => !!entry[1]) };
  const use: AnnotationUse = {
    key: "weftly#Transactional",
    name: "Transactional",
    origin: "weftly",
    args: [options],
    at,
  };
  return { pattern: word(element, "name")!.text, use };
}

export function transactionAdviceNamed({ groups }: FileLinker, id: string): Directive[] {
  return groups
    .flatMap((group) => directivesOf(group, "tx:advice"))
    .filter(({ element }) => word(element, "id")!.text === id);
}

export function addTransactionAdvisor(
  linker: FileLinker,
  group: Group,
  beans: readonly Bean[],
  directive: Directive,
  element: XmlElement,
  pointcuts: Pointcuts,
): void {
  const { at } = element;
  const source = pointcutOf(element, pointcuts);
  const pointcut = compilePointcut(linker.types, source.expression, { ...source, report: linker.report });
  const ref = word(element, "advice-ref")!;
  const order = integer(element, "order") ?? ORDER.transaction;
  const cases = inEachCase(linker, group, at, ({ registry }) => {
    if (!registry.isActive(directive)) return [];
    const all = transactionAdviceNamed(linker, ref.text);
    const advice = all.findLast((each) => registry.isActive(each))?.element;
    if (!advice) fail("missing-bean", ref.at, `Only other profiles have the <tx:advice> '${ref.text}'.`);
    const usual = beans.some(({ name, aliases }) => [name, ...aliases].includes("transactionManager"));
    const manager = word(advice, "transaction-manager")?.text ?? (usual ? "transactionManager" : undefined);
    return [
      content(advice)
        .flatMap(content)
        .map((method) => ruleOf(linker, method, manager)),
    ];
  });
  // Without attributes, Spring's advice goes by @Transactional, which always applies.
  const found = pointcut
    ? cases
        .filter(({ item }) => item.length > 0)
        .map(({ item: rules, conditions }) => ({ at, pointcut, rules, order, conditions }))
    : [];
  advisors.set(beans, [...(advisors.get(beans) ?? []), ...found]);
}

/** As in Spring: the rule with the method's very name, or else the longest pattern that fits. */
function ruleFor(linker: Linker, { rules }: Advisor, { method, declaration }: Site): MethodRule | undefined {
  const exact = rules.findLast(({ pattern }) => pattern === method.name);
  if (!exact) {
    const fitting = isReachedFromClass(method) ? rules.filter(({ pattern }) => wildcard(pattern)(method.name)) : [];
    return fitting.sort((a, b) => a.pattern.length - b.pattern.length).at(-1);
  }
  if (canReturnPromise(method)) return exact;
  const problem = `${declaration.name}.${method.name} does not return a promise, so it cannot run in a transaction.`;
  return checked(linker, exact.use.at, () => fail("type-mismatch", exact.use.at, problem, "Make it async."));
}

export const transactionAdviceSteps: StepSource = (linker, site) => {
  const { bean, type, method, declaring, declaration } = site;
  const all = advisors.get(linker.application.beans);
  if (!all || !isAdvisable(linker.types, bean)) return [];
  const shadow = { method, declaring, bean: { types: [type], names: [bean.name, ...bean.aliases] } };
  return all.flatMap((advisor, index): Step[] => {
    const { at, order, conditions } = advisor;
    const match = advisor.pointcut.match(shadow);
    const use = match && ruleFor(linker, advisor, site)?.use;
    if (!use) return [];
    advisor.used = true;
    const name = `${declaration.name}.${method.name}`;
    if (match.test) {
      checked(linker, at, () =>
        fail("invalid", at, `Whether ${name} matches depends on each call, which a transaction cannot.`),
      );
      return [];
    }
    // The manager need exist only where the advisor does, which the start checks.
    const manager = linkManager(linker, conditions.length > 0 ? { ...bean, lookups: [] } : bean, use, name);
    const step = runtime("transactional", "weftly/tx/internal");
    const args = [CONTAINER, manager, argumentCode(use), SIGNATURE, NEXT];
    const link =
      conditions.length > 0
        ? xmlCall(
            "stepIf",
            conditions.map(({ guard }) => guard),
            step,
            ...args,
          )
        : call(step, ...args);
    return [
      { kind: "runtime", id: `tx:advice ${index}`, label: "<tx:advice>", order, at: use.at, link, use, conditions },
    ];
  });
};

/** Call it when all beans are woven. */
export function reportIdleAdvisors({ application, report }: ApplicationLinker): void {
  for (const { at, used } of advisors.get(application.beans) ?? []) if (!used) report(idleTransactionAdvisor({ at }));
}

/** `@Transactional` always applies, so the element only gives it a default manager and an order. */
export function addTransactionSettings(linker: FileLinker, beans: readonly Bean[]): void {
  for (const { element } of linker.groups.flatMap((group) => directivesOf(group, "tx:annotation-driven"))) {
    checked(linker, element.at, () => {
      const given = { manager: word(element, "transaction-manager")?.text, order: integer(element, "order") };
      if (JSON.stringify(settings.get(beans) ?? given) !== JSON.stringify(given)) {
        fail(
          "invalid",
          element.at,
          "Each <tx:annotation-driven> of an application must say the same.",
          "Give the manager one name under every profile.",
        );
      }
      settings.set(beans, given);
    });
  }
}

export function transactionSettingsOf(beans: readonly Bean[]): { manager?: string; order?: number } {
  return settings.get(beans) ?? {};
}
