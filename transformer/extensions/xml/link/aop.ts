// <aop:config> and <aop:aspectj-autoproxy>: beans become aspects without a decorator.
import type { Text } from "../../../../runtime/xml/entries.js";
import { fail } from "../../../../runtime/xml/problem.js";
import type { XmlElement } from "../../../../runtime/xml/read/elements.js";
import { content, integer, word } from "../../../../runtime/xml/read/schema.js";
import { beanNamed, settled } from "../../../../runtime/xml/wire/names.js";
import { isCalled, knownTypeOf, orderOfMethod } from "../../../graph/beans.js";
import { conditionId } from "../../../graph/conditions.js";
import type { Bean, Condition } from "../../../graph/graph.js";
import { newBean } from "../../../link/beans/define.js";
import type { Aspect } from "../../../model/advice.js";
import { typeNamed, type NamedType } from "../../../model/types.js";
import { useOf } from "../../../model/values.js";
import { adapterFor, adviceOfAdvisor, adviceOfAspect, pointcutsIn, type Pointcuts } from "./advice.js";
import { checked } from "./checked.js";
import { noteExposure } from "./expose.js";
import { under } from "./faults.js";
import { directivesOf, type Directive, type Group } from "./groups.js";
import { addTransactionAdvisor, addTransactionDefaults, transactionAdviceNamed } from "./tx.js";
import { inEachCase, type FileLinker } from "./wire.js";

const NO_ADVICE: Aspect = { advice: [], parents: [] };

/** The beans that an attribute names, each with the conditions under which the element applies to it. */
function beansNamedBy(
  linker: FileLinker,
  group: Group,
  beans: readonly Bean[],
  directive: Directive,
  ref: Text,
): [Bean, Condition[]][] {
  const cases = inEachCase(linker, group, ref.at, (around) =>
    around.registry.isActive(directive) ? [beanNamed(around, { ...ref, text: settled(around, ref) }).name] : [],
  );
  return cases.flatMap(({ item: name, conditions }) => {
    const named = beans.filter((bean) => isCalled(bean, name));
    if (named.length === 0 && linker.outside.has(name))
      fail("missing-bean", ref.at, `The aspect '${name}' must be a bean of this application, not of its parent.`);
    return named.map((bean): [Bean, Condition[]] => [bean, conditions]);
  });
}

function isAnnotatedAspect({ types }: FileLinker, bean: Bean): boolean {
  const type = knownTypeOf(bean);
  return !!useOf(bean, "Advisor") || (!!type && types.lineage(type).some((each) => useOf(each, "Aspect", "Advisor")));
}

/** Gives a bean advice. A bean has one order and one set of conditions, so any other use of it gets a stand-in. */
function advise(
  linker: FileLinker,
  beans: Bean[],
  bean: Bean,
  conditions: readonly Condition[],
  order: number | undefined,
  aspect: Aspect,
): void {
  const own = bean.conditions.map(conditionId);
  const always = conditions.every((condition) => own.includes(conditionId(condition)));
  const type = knownTypeOf(bean)!;
  const isAnnotated = isAnnotatedAspect(linker, bean);
  if (always && !bean.product && !isAnnotated && (!bean.aspect || bean.order === (order ?? bean.order))) {
    const { advice, parents } = bean.aspect ?? NO_ADVICE;
    bean.aspect = { advice: [...advice, ...aspect.advice], parents: [...parents, ...aspect.parents] };
    bean.order = order ?? bean.order;
    return;
  }
  bean.aspect ??= isAnnotated ? undefined : NO_ADVICE;
  const all = [...bean.conditions, ...conditions];
  addStandIn(linker, beans, { type: bean.product ?? type, conditions: all, order: order ?? bean.order, aspect }, bean);
}

function addStandIn(
  linker: FileLinker,
  beans: Bean[],
  own: Pick<Bean, "type" | "conditions" | "order" | "aspect">,
  bean?: Bean,
  adapts?: boolean,
): void {
  const count = beans.filter(({ facts }) => facts.carrier).length;
  beans.push(
    newBean(linker.model, {
      name: `${bean?.name ?? "introductions"} (aspect ${count + 1})`,
      origin: { kind: "other", description: "from <aop:config>" },
      at: bean?.at ?? linker.draft.root.at,
      ...own,
      product: undefined,
      lazy: true,
      autowireCandidate: false,
      inner: true,
      facts: { carrier: { standsFor: bean?.name, adapts } },
    }),
  );
}

function typeOfAdvice(bean: Bean, ref: Text): NamedType {
  const type = bean.product ?? knownTypeOf(bean) ?? bean.type;
  return type.kind === "named"
    ? type
    : fail("type-mismatch", ref.at, `The class of the bean '${bean.name}' is not known.`);
}

function addElement(
  linker: FileLinker,
  group: Group,
  beans: Bean[],
  directive: Directive,
  element: XmlElement,
  pointcuts: Pointcuts,
): void {
  const order = integer(element, "order");
  const ref = word(element, element.name === "aspect" ? "ref" : "advice-ref");
  if (element.name === "advisor" && transactionAdviceNamed(linker, ref!.text).length > 0) {
    return addTransactionAdvisor(linker, group, directive, element, pointcuts);
  }
  if (!ref) {
    const aspect = adviceOfAspect(linker, undefined, element, pointcuts);
    const cases = inEachCase(linker, group, element.at, ({ registry }) => (registry.isActive(directive) ? [true] : []));
    const type = typeNamed("weftly#Aspect");
    for (const { conditions } of cases) addStandIn(linker, beans, { type, conditions, order, aspect });
    return;
  }
  for (const [bean, conditions] of beansNamedBy(linker, group, beans, directive, ref)) {
    const type = typeOfAdvice(bean, ref);
    const adapter = element.name === "advisor" ? adapterFor(linker, type, ref) : undefined;
    const read = element.name === "aspect" ? adviceOfAspect : adviceOfAdvisor;
    const aspect = read(linker, adapter ?? type, element, pointcuts);
    if (!adapter) {
      advise(linker, beans, bean, conditions, order, aspect);
      continue;
    }
    // Advice is never advised itself.
    if (!isAnnotatedAspect(linker, bean)) bean.aspect ??= NO_ADVICE;
    const own = orderOfMethod(linker.types, bean);
    const all = [...bean.conditions, ...conditions];
    const rank = order ?? (typeof own === "number" ? own : bean.order);
    addStandIn(linker, beans, { type: adapter, conditions: all, order: rank, aspect }, bean, true);
  }
}

/** `@Aspect` beans always apply. With `<aop:include>`, only those whose names match do. */
function keepIncluded(linker: FileLinker, beans: readonly Bean[]): void {
  const directives = linker.groups.flatMap((group) =>
    directivesOf(group, "aop:aspectj-autoproxy").map((each) => ({ ...each, group })),
  );
  const patterns = directives.flatMap(({ element, when, group }) =>
    content(element).flatMap((include) => {
      const { text, at } = word(include, "name")!;
      const compile = (): RegExp => {
        if (when.length + group.conditions.length > 0)
          fail(
            "invalid",
            at,
            "<aop:include> cannot stand under a profile or a condition.",
            "Put @Profile on the aspects.",
          );
        try {
          return new RegExp(`^(?:${text})$`);
        } catch (error) {
          fail("invalid", at, (error as Error).message);
        }
      };
      return checked(linker, at, compile) ?? [];
    }),
  );
  for (const bean of patterns.length > 0 ? beans : []) {
    if (useOf(bean, "Aspect") && !patterns.some((pattern) => pattern.test(bean.name))) bean.aspect = NO_ADVICE;
  }
}

export function addAspects(linker: FileLinker, beans: Bean[]): void {
  keepIncluded(linker, beans);
  const configs = linker.groups.flatMap((group) =>
    directivesOf(group, "aop:config").map((directive) => ({ group, directive })),
  );
  const shared = configs.flatMap(({ directive }) => pointcutsIn(directive.element));
  for (const { group, directive } of configs) {
    for (const element of content(directive.element).filter(({ name }) => name !== "pointcut")) {
      // The nearest pointcut of a name wins.
      const pointcuts = new Map([...shared, ...pointcutsIn(directive.element), ...pointcutsIn(element)]);
      const within = under(linker, directive.when, group.conditions);
      checked(within, element.at, () => addElement(within, group, beans, directive, element, pointcuts));
    }
  }
  addTransactionDefaults(linker);
  noteExposure(linker);
}
