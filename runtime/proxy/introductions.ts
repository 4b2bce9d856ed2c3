import type { MethodInterceptor, MethodInvocation } from "../weaving/join-point.js";
import type { IntroductionAdvisor } from "./advisors.js";
import { AopConfigError } from "./errors.js";
import { isClass, isObject, membersOf, type FoundMember, type MemberKey } from "./members.js";
import type { ClassFilterLike } from "./pointcuts/pointcut.js";

/**
 * A mixin: a proxy gains the members of `delegate` or, without one, those of your subclass.
 * Override `invoke` to intercept the proxy's methods as well.
 */
export class DelegatingIntroductionInterceptor implements MethodInterceptor {
  readonly #delegate: object;

  constructor(delegate?: object) {
    this.#delegate = delegate ?? this;
  }

  /** The object that serves the introduced members. */
  static delegateOf(mixin: object): object {
    return #delegate in mixin ? mixin.#delegate : mixin;
  }

  invoke(invocation: MethodInvocation): unknown {
    return invocation.proceed();
  }
}

/** Introduces the members of an object, which all its proxies share, or of a class, made anew for each proxy. */
export class DefaultIntroductionAdvisor implements IntroductionAdvisor {
  classFilter?: ClassFilterLike;
  members?: readonly string[];
  order?: number;

  constructor(
    public delegate?: object,
    options: { classFilter?: ClassFilterLike; members?: readonly string[]; order?: number } = {},
  ) {
    Object.assign(this, options);
  }

  getDelegate(): object {
    const { delegate } = this;
    if (!isObject(delegate)) throw new AopConfigError("An introduction needs a delegate: an object or a class.");
    return isClass(delegate) ? new (delegate as unknown as new () => object)() : delegate;
  }
}

/** What one advisor adds to one proxy. */
export interface IntroducedMembers {
  readonly delegate: object;
  readonly members: ReadonlyMap<MemberKey, FoundMember>;
  readonly interceptor?: MethodInterceptor;
}

export function introduce(advisor: IntroductionAdvisor): IntroducedMembers {
  const mixin = advisor.getDelegate();
  const delegate = DelegatingIntroductionInterceptor.delegateOf(mixin);
  const interceptor = mixin instanceof DelegatingIntroductionInterceptor ? mixin : undefined;
  const all = membersOf(delegate);
  if (delegate === interceptor) all.delete("invoke");
  const missing = advisor.members?.find((name) => !all.has(name));
  if (missing !== undefined) throw new AopConfigError(`An introduction lists '${missing}', which its delegate lacks.`);
  const members = new Map([...all].filter(([key]) => advisor.members?.includes(key as string) ?? true));
  return { delegate, members, interceptor };
}
