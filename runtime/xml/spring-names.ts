/**
 * One spelling for each name of a class. Files that were written for Spring name its proxy classes, which
 * `weftly/proxy` has under the same names.
 */
export function ownNameOf(className: string): string {
  return className
    .replace(/^org\.springframework\.aop\.(?:[a-z]+\.)*/, "weftly/proxy#")
    .replace("proxy#JdkRegexpMethodPointcut", "proxy#RegexpMethodPointcut")
    .replace(/proxy#CommonsPool2?TargetSource$/, "proxy#PooledTargetSource")
    .replace(/^node:/, "")
    .replace("#default.", "#");
}
