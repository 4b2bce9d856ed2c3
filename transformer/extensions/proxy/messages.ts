import { error } from "../../messages/finding.js";
import { didYouMean } from "../../messages/phrases.js";

export const proxyPointcutNotConstant = error<{ name: string }>(77601, "proxy-pointcut-not-constant", {
  cause: "An AspectJ expression for a proxy is not a constant string. Only the build can compile one.",
  fix: "Write it as a literal or a constant. To decide at run time, use a name-match or regular-expression pointcut.",
  lines: ({ name }) => [
    `The expression of this ${name} is not a constant string, so the build cannot compile it.`,
    "Write it as a literal or a const. To decide at run time, use NameMatchMethodPointcut or RegexpMethodPointcut.",
  ],
});

export const unknownProxyBean = error<{ option: string; name: string; root: string; known: readonly string[] }>(
  77602,
  "unknown-proxy-bean",
  {
    cause: "`interceptorNames`, `targetName`, `targetBeanName` or `beanNames` names a bean that the application lacks.",
    fix: "Correct the name, define the bean or, if it arrives at run time, declare it with @Provided.",
    lines: ({ option, name, root, known }) => [
      `${option} has '${name}', but ${root} has no such bean.`,
      didYouMean(name, known) ?? "Define it or, if it arrives at run time, declare it with @Provided.",
    ],
  },
);
