import type { TypeDeclaration } from "../model/declarations.js";
import type { Place } from "../model/place.js";
import { error, warning } from "./finding.js";

/** The pointcut, and a line that points into it. */
interface InPointcut {
  excerpt: readonly string[];
  hint?: string;
}

export const pointcutSyntax = error<InPointcut & { column: number; problem: string }>(77101, "pointcut-syntax", {
  cause: "A pointcut or type pattern is not well formed.",
  fix: "Correct it at the column shown. docs/reference/pointcuts.md has the grammar.",
  lines: ({ column, problem, excerpt, hint }) => [`Invalid pointcut at column ${column}: ${problem}`, ...excerpt, hint],
});

export const pointcutTooLarge = error<{ problem: string }>(77102, "pointcut-too-large", {
  cause: "A pointcut has over 10,000 characters, or is nested over 100 levels deep.",
  fix: "Use wildcards, or mark the methods with an annotation and match that.",
  lines: ({ problem }) => [
    `This pointcut is too large. ${problem}`,
    "Use wildcards, or mark the methods with an annotation.",
  ],
});

export const unknownType = error<InPointcut & { name: string }>(77103, "unknown-type", {
  cause: "A name without wildcards in a pointcut is no type that the build knows.",
  fix: "Write the simple name, or the folders below the source root and the name: shop.orders.Order.",
  lines: ({ name, excerpt, hint }) => [`The pointcut names an unknown type '${name}'.`, ...excerpt, hint],
});

export const unknownAnnotation = error<InPointcut & { name: string }>(77104, "unknown-annotation", {
  cause: "A pointcut names an annotation that is not Weftly's, not made by annotation(), and not used as a decorator.",
  fix: "Correct the name, or declare the annotation.",
  lines: ({ name, excerpt, hint }) => [`The pointcut names an unknown annotation '${name}'.`, ...excerpt, hint],
});

export const unknownPointcut = error<InPointcut & { name: string }>(77105, "unknown-pointcut", {
  cause: "A pointcut refers to a named pointcut that does not exist, or that is still abstract in a concrete aspect.",
  fix: "Mark the method with @Pointcut. Put the class's name before one from another class: Pointcuts.services().",
  lines: ({ name, excerpt, hint }) => [`There is no named pointcut '${name}()' to use here.`, ...excerpt, hint],
});

export const circularPointcut = error<{ path: readonly string[] }>(77106, "circular-pointcut", {
  cause: "A named pointcut is defined in terms of itself.",
  fix: "Remove one of the references. In an override, write Base.name() for the pointcut that it replaces.",
  lines: ({ path }) => [`This named pointcut refers to itself: ${path.join(" → ")}.`, "Remove one of the references."],
});

export const invalidBinding = error<InPointcut & { problem: string }>(77108, "invalid-binding", {
  cause: "A pointcut binds a parameter in a way that does not give it exactly one value.",
  fix: "Bind each parameter once, not under !, and alike on both sides of ||.",
  lines: ({ problem, excerpt, hint }) => [problem, ...excerpt, hint],
});

export const unboundParameter = error<{ name: string }>(77109, "unbound-parameter", {
  cause: "Nothing gives a value to a parameter of an advice method or a named pointcut.",
  fix: "Name it in args(), target(), @annotation(), returning or throwing, or declare it as a JoinPoint.",
  lines: ({ name }) => [
    `Nothing gives the parameter '${name}' a value.`,
    `Bind it, as in args(${name}, ..), target(${name}), @annotation(${name}) or { returning: "${name}" }.`,
    "A first parameter gets the call if it is declared as a JoinPoint or ProceedingJoinPoint.",
  ],
});

export const attributeMismatch = error<{ parameter: string; annotation: TypeDeclaration; problem: string }>(
  77110,
  "attribute-mismatch",
  {
    cause: "A parameter that is bound to an annotation has a type that its attributes do not fit.",
    fix: "Declare it as AttributesOf<typeof TheAnnotation>.",
    lines: ({ parameter, annotation, problem }) => [
      `The parameter '${parameter}' cannot take the attributes of @${annotation.name}.`,
      problem,
      `Declare it as AttributesOf<typeof ${annotation.name}>.`,
    ],
    related: ({ annotation }) => [{ at: annotation.at, message: `@${annotation.name} is declared here.` }],
  },
);

export const invalidAdvice = error<{ method: string; problem: string }>(77111, "invalid-advice", {
  cause: "An advice method, or an advisor, has a signature that does not suit its kind.",
  fix: "Take the join point first, a ProceedingJoinPoint only in around advice, and then the values that are bound.",
  lines: ({ method, problem }) => [`${method} cannot be advice as it is declared.`, problem],
});

export const untestableType = warning<{ declared: string; wanted: string; method: string; methodAt: Place }>(
  77112,
  "untestable-type",
  {
    cause: "Advice wants a narrower type than a method declares, and no class exists to test the value against.",
    fix: "Use a class, declare the narrower type on the method, or exclude the method with execution().",
    lines: ({ declared, wanted, method }) => [
      `This advice does not run on ${method}: no test can tell whether its ${declared} is ${wanted}.`,
      "Use a class, declare the narrower type on the method, or narrow the pointcut with execution().",
    ],
    related: ({ method, methodAt }) => [{ at: methodAt, message: `${method} is declared here.` }],
  },
);

export const invalidIntroduction = error<{ problem: string }>(77113, "invalid-introduction", {
  cause: "@DeclareParents lacks an interface, or a default implementation that can serve it.",
  fix: "Declare the field as the interface, and give a class that implements it and needs no constructor arguments.",
  lines: ({ problem }) => ["This @DeclareParents cannot take effect.", problem],
});

export const invalidRule = error<{ problem: string }>(77114, "invalid-rule", {
  cause: "@DeclareError or @DeclareWarning depends on something that the source code does not settle.",
  fix: "Use a constant message, and a pointcut without bean().",
  lines: ({ problem }) => ["This rule cannot be checked.", problem],
});
