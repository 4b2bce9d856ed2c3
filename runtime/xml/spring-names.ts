/**
 * One spelling for each name of a class. Files that were written for Spring name its proxy classes, which
 * `weftly/proxy` has under the same names.
 */
export function ownNameOf(className: string): string {
  return className
    .replace(/^org\.springframework\.aop\.(?:[a-z]+\.)*/, "weftly/proxy#")
    .replace(
      /proxy#(AnnotationAwareAspectJ|AspectJAwareAdvisor)AutoProxyCreator$/,
      "proxy#DefaultAdvisorAutoProxyCreator",
    )
    .replace("proxy#JdkRegexpMethodPointcut", "proxy#RegexpMethodPointcut")
    .replace(/proxy#CommonsPool2?TargetSource$/, "proxy#PooledTargetSource")
    .replace(/^node:/, "")
    .replace("#default.", "#");
}

const COUNTERPARTS: readonly (readonly [RegExp, string])[] = [
  [/\.(\w*List|ListFactoryBean)$/, "Write <util:list>."],
  [/\.(\w*HashSet|SetFactoryBean)$/, "Write <util:set>."],
  [/\.(\w*HashMap|MapFactoryBean)$/, "Write <util:map>."],
  [/\.Properties(FactoryBean)?$/, "Write <util:properties>."],
  [/\.FieldRetrievingFactoryBean$/, "Write <util:constant>."],
  [/\.PropertyPathFactoryBean$/, "Write <util:property-path>."],
  [/\.MethodInvoking(Factory)?Bean$/, "Give the bean a 'factory-method'."],
  [/^java\.lang\.(String|Integer|Long|Double|Boolean)$/, "Write the value where it is used, or as a ${placeholder}."],
  [/AnnotationBeanPostProcessor$/, "Annotations always count, so remove this bean."],
  [/MessageSource$/, "Remove this bean, and set weftly.messages.basename. Any bean can inject MessageSource."],
  [/TransactionManager$/, "Name an adapter, such as weftly/tx/pg#PgTransactionManager."],
];

/** What to write in place of one of Java's or Spring's classes. */
export function counterpartOf(className: string): string | undefined {
  if (!/^(javax?|org\.springframework)\./.test(className)) return undefined;
  return (
    COUNTERPARTS.find(([pattern]) => pattern.test(className))?.[1] ??
    "A Java class needs a TypeScript one in its place."
  );
}
