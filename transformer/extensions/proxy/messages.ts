import { message } from "../../messages/finding.js";

export const proxyPointcutNotConstant = message<{ name: string }>(
  {
    id: "proxy-pointcut-not-constant",
    code: 77601,
    severity: "error",
    cause: "An AspectJ expression for a proxy is not a constant string. Only the build can compile one.",
    fix: "Write it as a literal or a constant. To decide at run time, use a name-match or regular-expression pointcut.",
  },
  ({ name }) => ({
    lines: [
      `The expression of this ${name} is not a constant string, so the build cannot compile it.`,
      "Write it as a literal or a const. To decide at run time, use NameMatchMethodPointcut or RegexpMethodPointcut.",
    ],
  }),
);

export const unknownProxyBean = message<{ option: string; name: string; root: string; nearest?: string }>(
  {
    id: "unknown-proxy-bean",
    code: 77602,
    severity: "error",
    cause: "`interceptorNames`, `targetName`, `targetBeanName` or `beanNames` names a bean that the application lacks.",
    fix: "Correct the name, define the bean or, if it arrives at run time, declare it with @Provided.",
  },
  ({ option, name, root, nearest }) => ({
    lines: [
      `${option} has '${name}', but ${root} has no such bean.`,
      nearest ? `Did you mean '${nearest}'?` : "Define it or, if it arrives at run time, declare it with @Provided.",
    ],
  }),
);
