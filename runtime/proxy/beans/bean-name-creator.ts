import type { Container } from "../../core/container.js";
import type { Class } from "../../core/table.js";
import type { ProxyAdvice } from "../advice.js";
import type { AnyAdvisor } from "../advisors.js";
import { AopConfigError } from "../errors.js";
import { fitsPattern, namesIn, type NameList } from "../name-pattern.js";
import { AbstractAutoProxyCreator, LOAD, type AutoProxyOptions } from "./auto-proxy-creator.js";
import { containerBehind } from "./bean-targets.js";

/** Proxies the beans whose name or alias fits `beanNames`, with the advice in `interceptorNames`. */
export class BeanNameAutoProxyCreator extends AbstractAutoProxyCreator {
  /** Names, in which `*` stands for any text. The name of a `FactoryBean` means its product. */
  beanNames: NameList = [];

  constructor(options: AutoProxyOptions & { beanNames?: NameList } = {}) {
    super();
    this.configure(options);
  }

  protected override [LOAD](container: Container): void {
    const names = namesIn(this.beanNames);
    if (names.length === 0) throw new AopConfigError("A BeanNameAutoProxyCreator has no beanNames.");
    for (const name of names) {
      if (name.startsWith("&")) throw new AopConfigError(`beanNames has '${name}', but factories are never proxied.`);
      if (name.includes("*") || container.own(name) || container.inactive.some(([each]) => each.name === name))
        continue;
      throw new AopConfigError(`beanNames has '${name}', but this context has no such bean.`);
    }
  }

  protected override shouldSkip(_beanClass: Class, beanName: string): boolean {
    const names = [beanName, ...containerBehind(this.beanFactory).aliasesOf(beanName)];
    return !namesIn(this.beanNames).some((pattern) => names.some((name) => fitsPattern(pattern, name)));
  }

  protected getAdvicesAndAdvisorsForBean(
    _beanClass: Class,
    _beanName: string,
    _bean: object | undefined,
  ): readonly (AnyAdvisor | ProxyAdvice)[] | undefined {
    return [];
  }
}
