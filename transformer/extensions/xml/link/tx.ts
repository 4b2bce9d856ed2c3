// <tx:advice> and <tx:annotation-driven>.
import { isDeepStrictEqual } from "node:util";
import { wildcard } from "../../../../runtime/text/wildcard.js";
import { optionProblems, transactionalRules } from "../../../../runtime/tx/option-rules.js";
import { fail } from "../../../../runtime/xml/problem.js";
import type { XmlElement } from "../../../../runtime/xml/read/elements.js";
import { content, flag, integer, word, words } from "../../../../runtime/xml/read/schema.js";
import { beanAsMatched, isAdvisable, isCalled } from "../../../graph/beans.js";
import type { Step } from "../../../graph/graph.js";
import type { Linker } from "../../../link/linker.js";
import { presenceUnder } from "../../../link/resolution/presence.js";
import type { Site, StepSource } from "../../../link/weaving/site.js";
import type { AnnotationUse, Value } from "../../../model/declarations.js";
import { canReturnPromise, isAsyncOperation } from "../../../model/governing-annotations.js";
import { compilePointcut } from "../../../pointcut/compile-pointcut.js";
import { STEP_ORDER } from "../../step-order.js";
import { linkTransaction } from "../../tx/managers.js";
import { transactionWords } from "../../tx/steps.js";
import { beanFilesOf } from "../bean-files.js";
import type { MethodRule, TransactionAdvisor } from "../kinds.js";
import { pointcutOf, type Pointcuts } from "./advice.js";
import { checked } from "./checked.js";
import { directivesOf, type Directive, type Group } from "./groups.js";
import { inEachCase, type FileLinker } from "./wire.js";

function errorClasses(linker: Linker, element: XmlElement, name: string): Value | undefined {
  const items = words(word(element, name)).map(({ text, at }): Value => {
    const found = beanFilesOf(linker).classes.find(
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
  directive: Directive,
  element: XmlElement,
  pointcuts: Pointcuts,
): void {
  const { at } = element;
  const { beans, facts } = linker.draft;
  const pointcut = pointcutOf(element, pointcuts);
  const isValid = !!compilePointcut(linker.types, pointcut.expression, { ...pointcut, report: linker.report });
  const ref = word(element, "advice-ref")!;
  const order = integer(element, "order") ?? STEP_ORDER.transaction;
  const cases = inEachCase(linker, group, at, ({ registry }) => {
    if (!registry.isActive(directive)) return [];
    const all = transactionAdviceNamed(linker, ref.text);
    const advice = all.findLast((each) => registry.isActive(each))?.element;
    if (!advice) fail("missing-bean", ref.at, `Only other profiles have the <tx:advice> '${ref.text}'.`);
    const usual = beans.some((bean) => isCalled(bean, "transactionManager"));
    const manager = word(advice, "transaction-manager")?.text ?? (usual ? "transactionManager" : undefined);
    return [
      content(advice)
        .flatMap(content)
        .map((method) => ruleOf(linker, method, manager)),
    ];
  });
  // Without attributes, Spring's advice goes by @Transactional, which always applies.
  for (const { item: rules, conditions } of isValid ? cases : []) {
    if (rules.length > 0) (facts.transactionAdvisors ??= []).push({ at, pointcut, rules, order, conditions });
  }
}

/** As in Spring: the rule with the method's very name, or else the longest pattern that fits. */
function ruleFor(linker: Linker, { rules }: TransactionAdvisor, { method, declaration }: Site): MethodRule | undefined {
  const exact = rules.findLast(({ pattern }) => pattern === method.name);
  if (!exact) {
    const fitting = isAsyncOperation(method) ? rules.filter(({ pattern }) => wildcard(pattern)(method.name)) : [];
    return fitting.sort((a, b) => a.pattern.length - b.pattern.length).at(-1);
  }
  if (canReturnPromise(method)) return exact;
  const problem = `${declaration.name}.${method.name} does not return a promise, so it cannot run in a transaction.`;
  return checked(linker, exact.use.at, () => fail("type-mismatch", exact.use.at, problem, "Make it async."));
}

export const transactionAdviceSteps: StepSource = (linker) => {
  const { types, application, report } = linker;
  const advisors = application.facts.transactionAdvisors ?? [];
  const pointcuts = advisors.map(({ pointcut }) =>
    compilePointcut(types, pointcut.expression, { ...pointcut, report })!,
  );
  return (site) => {
    const { bean, type, method, declaring, declaration } = site;
    if (advisors.length === 0 || !isAdvisable(types, bean)) return [];
    const shadow = { method, declaring, bean: beanAsMatched(types, bean, type) };
    return advisors.flatMap((advisor, index): Step[] => {
      const { at, order, conditions } = advisor;
      const match = pointcuts[index]!.match(shadow);
      const use = match && ruleFor(linker, advisor, site)?.use;
      if (!use) return [];
      advisor.used = true;
      if (match.test) {
        const problem = `Whether ${declaration.name}.${method.name} matches depends on each call, which a transaction cannot.`;
        checked(linker, at, () => fail("invalid", at, problem));
        return [];
      }
      // The manager need exist only where the advisor does, which the start checks.
      const transaction = linkTransaction(linker, conditions.length > 0 ? { ...bean, lookups: [] } : bean, use);
      const step = { id: `tx:advice ${index}`, label: "<tx:advice>", order, at: use.at, use, conditions };
      const presence = presenceUnder(linker, bean, conditions);
      return [{ ...step, presence, kind: "xml-transaction", words: transactionWords(types, use), transaction }];
    });
  };
};

/** `@Transactional` always applies, so the element only gives it a default manager and an order. */
export function addTransactionDefaults(linker: FileLinker): void {
  const { facts } = linker.draft;
  for (const { element } of linker.groups.flatMap((group) => directivesOf(group, "tx:annotation-driven"))) {
    checked(linker, element.at, () => {
      const given = { manager: word(element, "transaction-manager")?.text, order: integer(element, "order") };
      if (!isDeepStrictEqual(facts.transactionDefaults ?? given, given)) {
        fail(
          "invalid",
          element.at,
          "Each <tx:annotation-driven> of an application must say the same.",
          "Give the manager one name under every profile.",
        );
      }
      facts.transactionDefaults = given;
    });
  }
}
