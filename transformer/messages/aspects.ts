import type { TypeDeclaration } from "../model/declarations.js";
import type { Place } from "../model/place.js";
import { message } from "./finding.js";

/** The pointcut, and a line that points into it. */
interface InPointcut {
  excerpt: readonly string[];
  hint?: string;
}

export const pointcutSyntax = message<InPointcut & { column: number; problem: string }>(
  {
    id: "pointcut-syntax",
    code: 77101,
    severity: "error",
    cause: "A pointcut or type pattern is not well formed.",
    fix: "Correct it at the column shown. docs/reference/pointcuts.md has the grammar.",
  },
  ({ column, problem, excerpt, hint }) => ({
    lines: [`Invalid pointcut at column ${column}: ${problem}`, ...excerpt, hint],
  }),
);

export const pointcutTooLarge = message<{ problem: string }>(
  {
    id: "pointcut-too-large",
    code: 77102,
    severity: "error",
    cause: "A pointcut has over 10,000 characters, or is nested over 100 levels deep.",
    fix: "Use wildcards, or mark the methods with an annotation and match that.",
  },
  ({ problem }) => ({
    lines: [`This pointcut is too large. ${problem}`, "Use wildcards, or mark the methods with an annotation."],
  }),
);

export const unknownType = message<InPointcut & { name: string }>(
  {
    id: "unknown-type",
    code: 77103,
    severity: "error",
    cause: "A name without wildcards in a pointcut is no type that the build knows.",
    fix: "Write the simple name, or the folders below the source root and the name: shop.orders.Order.",
  },
  ({ name, excerpt, hint }) => ({ lines: [`The pointcut names an unknown type '${name}'.`, ...excerpt, hint] }),
);

export const unknownAnnotation = message<InPointcut & { name: string }>(
  {
    id: "unknown-annotation",
    code: 77104,
    severity: "error",
    cause:
      "A pointcut names an annotation that is not Weftly's, not made by annotation(), and not used as a decorator.",
    fix: "Correct the name, or declare the annotation.",
  },
  ({ name, excerpt, hint }) => ({ lines: [`The pointcut names an unknown annotation '${name}'.`, ...excerpt, hint] }),
);

export const unknownPointcut = message<InPointcut & { name: string }>(
  {
    id: "unknown-pointcut",
    code: 77105,
    severity: "error",
    cause: "A pointcut refers to a named pointcut that does not exist, or that is still abstract in a concrete aspect.",
    fix: "Mark the method with @Pointcut. Put the class's name before one from another class: Pointcuts.services().",
  },
  ({ name, excerpt, hint }) => ({ lines: [`There is no named pointcut '${name}()' to use here.`, ...excerpt, hint] }),
);

export const circularPointcut = message<{ path: readonly string[] }>(
  {
    id: "circular-pointcut",
    code: 77106,
    severity: "error",
    cause: "A named pointcut is defined in terms of itself.",
    fix: "Remove one of the references. In an override, write Base.name() for the pointcut that it replaces.",
  },
  ({ path }) => ({
    lines: [`This named pointcut refers to itself: ${path.join(" → ")}.`, "Remove one of the references."],
  }),
);

export const invalidBinding = message<InPointcut & { problem: string }>(
  {
    id: "invalid-binding",
    code: 77108,
    severity: "error",
    cause: "A pointcut binds a parameter in a way that does not give it exactly one value.",
    fix: "Bind each parameter once, not under !, and alike on both sides of ||.",
  },
  ({ problem, excerpt, hint }) => ({ lines: [problem, ...excerpt, hint] }),
);

export const unboundParameter = message<{ name: string }>(
  {
    id: "unbound-parameter",
    code: 77109,
    severity: "error",
    cause: "Nothing gives a value to a parameter of an advice method or a named pointcut.",
    fix: "Name it in args(), target(), @annotation(), returning or throwing, or declare it as a JoinPoint.",
  },
  ({ name }) => ({
    lines: [
      `Nothing gives the parameter '${name}' a value.`,
      `Bind it, as in args(${name}, ..), target(${name}), @annotation(${name}) or { returning: "${name}" }.`,
      "A first parameter gets the call if it is declared as a JoinPoint or ProceedingJoinPoint.",
    ],
  }),
);

export const attributeMismatch = message<{ parameter: string; annotation: TypeDeclaration; problem: string }>(
  {
    id: "attribute-mismatch",
    code: 77110,
    severity: "error",
    cause: "A parameter that is bound to an annotation has a type that its attributes do not fit.",
    fix: "Declare it as AttributesOf<typeof TheAnnotation>.",
  },
  ({ parameter, annotation, problem }) => ({
    lines: [
      `The parameter '${parameter}' cannot take the attributes of @${annotation.name}.`,
      problem,
      `Declare it as AttributesOf<typeof ${annotation.name}>.`,
    ],
    related: [{ at: annotation.at, message: `@${annotation.name} is declared here.` }],
  }),
);

export const invalidAdvice = message<{ method: string; problem: string }>(
  {
    id: "invalid-advice",
    code: 77111,
    severity: "error",
    cause: "An advice method, or an advisor, has a signature that does not suit its kind.",
    fix: "Take the join point first, a ProceedingJoinPoint only in around advice, and then the values that are bound.",
  },
  ({ method, problem }) => ({ lines: [`${method} cannot be advice as it is declared.`, problem] }),
);

export const untestableType = message<{ declared: string; wanted: string; method: string; methodAt: Place }>(
  {
    id: "untestable-type",
    code: 77112,
    severity: "warning",
    cause: "Advice wants a narrower type than a method declares, and no class exists to test the value against.",
    fix: "Use a class, declare the narrower type on the method, or exclude the method with execution().",
  },
  ({ declared, wanted, method, methodAt }) => ({
    lines: [
      `This advice does not run on ${method}: no test can tell whether its ${declared} is ${wanted}.`,
      "Use a class, declare the narrower type on the method, or narrow the pointcut with execution().",
    ],
    related: [{ at: methodAt, message: `${method} is declared here.` }],
  }),
);

export const invalidIntroduction = message<{ problem: string }>(
  {
    id: "invalid-introduction",
    code: 77113,
    severity: "error",
    cause: "@DeclareParents lacks an interface, or a default implementation that can serve it.",
    fix: "Declare the field as the interface, and give a class that implements it and needs no constructor arguments.",
  },
  ({ problem }) => ({ lines: ["This @DeclareParents cannot take effect.", problem] }),
);

export const invalidRule = message<{ problem: string }>(
  {
    id: "invalid-rule",
    code: 77114,
    severity: "error",
    cause: "@DeclareError or @DeclareWarning depends on something that the source code does not settle.",
    fix: "Use a constant message, and a pointcut without bean().",
  },
  ({ problem }) => ({ lines: ["This rule cannot be checked.", problem] }),
);
