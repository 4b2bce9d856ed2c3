import type { Container } from "../../core/container.js";
import type { Entry } from "../../core/entry.js";
import { after } from "../../core/step.js";
import type { Class } from "../../core/table.js";
import type { ProxyAdvice } from "../advice.js";
import { isIntroductionAdvisor, type AnyAdvisor } from "../advisors.js";
import type { TargetFacts } from "../class-description.js";
import { liveProxyOf } from "../live-proxy.js";
import { isAsyncFunction, membersOf } from "../members.js";
import { methodInfo, type MethodInfo } from "../method-info.js";
import { acceptsClass, verdictOf } from "../pointcuts/pointcut.js";
import { AbstractAutoProxyCreator, LOAD, type AutoProxyOptions } from "./auto-proxy-creator.js";
import { beanFacts } from "./bean-facts.js";
import { containerBehind } from "./bean-targets.js";
import { isAdvisorBean } from "./infrastructure.js";
import { advisorsInOrder, visibleEntries } from "./named-advisors.js";

/** Applies every advisor bean, by order, to each bean that has a method which it matches. */
export class DefaultAdvisorAutoProxyCreator extends AbstractAutoProxyCreator {
  /** Only advisors whose bean name starts with this are applied. */
  advisorBeanNamePrefix?: string;
  /** `true` with no `advisorBeanNamePrefix` takes this bean's own name and a dot; `false` ignores the prefix. */
  usePrefix?: boolean;
  #advisors: readonly AnyAdvisor[] = [];

  constructor(options: AutoProxyOptions & { advisorBeanNamePrefix?: string; usePrefix?: boolean } = {}) {
    super();
    this.configure(options);
  }

  protected override [LOAD](container: Container, owner: Entry | undefined): unknown {
    const ownPrefix = this.usePrefix && owner ? `${owner.definition.name}.` : "";
    const prefix = this.usePrefix === false ? "" : (this.advisorBeanNamePrefix ?? ownPrefix);
    const entries = visibleEntries(container).filter(
      ({ definition }) => isAdvisorBean(definition) && definition.name.startsWith(prefix),
    );
    return after(advisorsInOrder(entries, owner), (advisors: AnyAdvisor[]) => void (this.#advisors = advisors));
  }

  protected getAdvicesAndAdvisorsForBean(
    beanClass: Class,
    beanName: string,
    bean: object | undefined,
  ): readonly (AnyAdvisor | ProxyAdvice)[] | undefined {
    if (this.#advisors.length === 0) return undefined;
    const methods = methodsOf(beanClass, bean, beanFacts(containerBehind(this.beanFactory).own(beanName)!));
    const introduces = this.#advisors.filter(
      (each) => isIntroductionAdvisor(each) && acceptsClass(each.classFilter, beanClass),
    );
    // What is introduced may be all that a pointcut matches, and it is not there yet to be asked.
    const applies = (advisor: AnyAdvisor): boolean =>
      isIntroductionAdvisor(advisor)
        ? introduces.includes(advisor)
        : introduces.length > 0 || methods.some((method) => verdictOf(advisor.pointcut, method, beanClass));
    const advisors = this.#advisors.filter(applies);
    return advisors.length > 0 ? advisors : undefined;
  }
}

function methodsOf(type: Class, bean: object | undefined, facts: TargetFacts): MethodInfo[] {
  const members = liveProxyOf(bean)?.allMembers() ?? membersOf(bean ?? (type.prototype as object), !bean);
  return [...members].flatMap(([name, member]) =>
    typeof name === "string" && "body" in member ? [methodInfo(type, name, isAsyncFunction(member.body), facts)] : [],
  );
}
