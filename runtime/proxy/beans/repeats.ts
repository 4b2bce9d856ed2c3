// Keeps advice from running twice on a bean that has it already, from another proxy or from the build.
import type { Entry } from "../../core/entry.js";
import { DefaultPointcutAdvisor, isIntroductionAdvisor, type AnyAdvisor, type PointcutAdvisor } from "../advisors.js";
import { liveProxyOf } from "../live-proxy.js";
import { ComposablePointcut } from "../pointcuts/composable.js";
import type { PointcutLike } from "../pointcuts/pointcut.js";
import { wovenInto } from "./bean-facts.js";

/** The advisors of a proxy, and of the proxies inside it. */
function advisorsOn(bean: unknown): AnyAdvisor[] {
  const advised = liveProxyOf(bean)?.advised;
  if (!advised) return [];
  const source = advised.targetSource;
  return [...advised.advisors, ...(source.isStatic ? advisorsOn(source.getTarget()) : [])];
}

/** `advisors`, narrowed to the methods of `bean` that do not have their advice yet. `entries` are the beans that it is. */
export function withoutRepeats(
  advisors: readonly AnyAdvisor[],
  bean: object | undefined,
  ...entries: (Entry | undefined)[]
): AnyAdvisor[] {
  const present = [...advisorsOn(bean), ...entries.flatMap((entry) => (entry ? wovenInto(entry, bean) : []))];
  return [...new Set(advisors)].flatMap((advisor): AnyAdvisor[] => {
    if (present.includes(advisor)) return [];
    const narrowed = isIntroductionAdvisor(advisor) ? advisor : narrow(advisor, present);
    present.push(advisor);
    return narrowed ? [narrowed] : [];
  });
}

function narrow(advisor: PointcutAdvisor, present: readonly AnyAdvisor[]): PointcutAdvisor | undefined {
  const covered = present.flatMap((other): (PointcutLike | undefined)[] =>
    !isIntroductionAdvisor(other) && other.advice === advisor.advice ? [other.pointcut] : [],
  );
  if (covered.length === 0) return advisor;
  if (covered.includes(undefined)) return undefined;
  const rest = covered.map((pointcut) => new ComposablePointcut(pointcut).negate());
  return new DefaultPointcutAdvisor(new ComposablePointcut(advisor.pointcut).intersection(...rest), advisor.advice);
}
