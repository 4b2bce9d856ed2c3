// Diagnostics about what advice does in an application. Those about reading a pointcut are in aspects.ts.
import type { Place } from "../model/place.js";
import { error, warning, type Related } from "./finding.js";
import { declaredHere } from "./phrases.js";

export const unmatchedAdvice = warning<{
  advice: string;
  expression: string;
  misses: readonly { method: string; reasons: readonly string[]; at: Place }[];
}>(77120, "unmatched-advice", {
  cause: "A piece of advice matches no method of any bean, so it never runs.",
  fix: "Read the near misses: correct the pointcut, or make the class a bean.",
  lines: ({ advice, expression, misses }) => [
    `The advice ${advice} matches no method of any bean, so it never runs.`,
    `Pointcut: ${expression.replace(/\s+/g, " ").slice(0, 200)}`,
    ...misses.map(({ method, reasons }) => `Near miss: ${method}, but ${reasons.join(", and ")}.`),
    misses.length === 0 &&
      "No method comes close. A package is the folder path below the source root, as in shop.orders.*.",
  ],
  related: ({ misses }) => misses.map(({ method, at }) => ({ at, message: `${method} is declared here.` })),
});

export const unmatchedIntroduction = warning<{ parent: string }>(77121, "unmatched-introduction", {
  cause: "The type pattern of a @DeclareParents matches no bean that lacks the interface.",
  fix: "Correct the pattern. To take in a type's implementations, end it with +.",
  lines: ({ parent }) => [
    `This @DeclareParents adds ${parent} to no bean.`,
    "Its pattern must match a bean's own class. To take in a type's implementations, end it with +.",
  ],
});

interface Affected {
  advice: string;
  methods: readonly { name: string; returns: string; at: Place }[];
}

function first({ methods }: Affected): string {
  const others = methods.length - 1;
  return `${methods[0]!.name}, which returns ${methods[0]!.returns}${others ? ` (and ${others} more like it)` : ""}`;
}

const declared = ({ methods }: Affected): Related[] => methods.slice(0, 3).map(declaredHere);

const ONLY_PROMISES = "add && execution(Promise *(..)) to the pointcut";

export const asyncAround = error<Affected>(77122, "async-around", {
  cause: "Around advice returns a promise, but a method that it matches does not.",
  fix: "Make the advice synchronous, or limit its pointcut with execution(Promise *(..)).",
  lines: (facts) => [
    `The around advice ${facts.advice} is async, but it matches ${first(facts)}.`,
    `Callers would get a promise instead. Make the advice synchronous, or ${ONLY_PROMISES}.`,
  ],
  related: declared,
});

export const droppedResult = error<Affected>(77123, "dropped-result", {
  cause: "Around advice can end without a value, but a method that it matches returns one.",
  fix: "Return what proceed() gives, or use @Before and @After.",
  lines: (facts) => [
    `The around advice ${facts.advice} can end without a result, but it matches ${first(facts)}.`,
    "Callers would get undefined. Return what proceed() gives.",
  ],
  related: declared,
});

export const unawaitedAdvice = warning<Affected>(77124, "unawaited-advice", {
  cause: "Advice returns a promise, and a method that it matches has no promise through which to wait for it.",
  fix: "Make the advice synchronous, or limit its pointcut with execution(Promise *(..)).",
  lines: (facts) => [
    `Nothing waits for the async advice ${facts.advice} on ${first(facts)}.`,
    `The call goes on without it, and a failure is an unhandled rejection. Make the advice synchronous, or ${ONLY_PROMISES}.`,
  ],
  related: declared,
});

interface Broken {
  message: string;
  method: string;
  rule: Place;
}

const brokenRule = {
  fix: "Do what the rule's message says, or change the rule.",
  lines: ({ message, method }: Broken) => [message, `${method} breaks this rule.`],
  related: ({ rule }: Broken) => [{ at: rule, message: "The rule is declared here." }],
};

export const declaredError = error<Broken>(77125, "declared-error", {
  cause: "A method matches the pointcut of a @DeclareError.",
  ...brokenRule,
});

export const declaredWarning = warning<Broken>(77126, "declared-warning", {
  cause: "A method matches the pointcut of a @DeclareWarning.",
  ...brokenRule,
});

export const notAnAspect = error<{ name: string; type: string }>(77127, "not-an-aspect", {
  cause: "A class has advice or @DeclareParents, but is not an aspect.",
  fix: "Add @Aspect() to the class.",
  lines: ({ name, type }) => [`@${name} has no effect, because ${type} is not an aspect.`, `Add @Aspect() to ${type}.`],
});

export const idleAnnotation = warning<{ name: string; why: string; fix: string }>(77128, "idle-annotation", {
  cause: "A decorator stands in a class that is never a bean, or on a method that it cannot reach, as an aspect's.",
  fix: "Make the class a component in a scanned folder, return it from a @Bean method, or move the method.",
  lines: ({ name, why, fix }) => [`@${name} ${why}.`, fix],
});

export const scopedAspect = error<{ name: string; scope: string; fault: "no-proxy" | "order" }>(
  77129,
  "scoped-aspect",
  {
    cause:
      "An aspect with a custom scope has `proxy: false`, or works out its order at run time. Advice is bound outside that scope.",
    fix: "Remove `proxy: false`, and give the order with `@Order`.",
    lines: ({ name, scope, fault }) => [
      `The aspect '${name}' has the scope "${scope}", so it does not exist yet when its advice is bound.`,
      fault === "order"
        ? "Its getOrder() cannot be asked. Use @Order, or return a constant."
        : "Only a stand-in can find it in each call. Remove proxy: false.",
    ],
  },
);

export const foreignPart = error<{ name: string; part: string }>(77130, "foreign-annotation-part", {
  cause: "A composed annotation holds another library's decorator, which would be erased with it and never run.",
  fix: "Write that decorator on the class or method itself.",
  lines: ({ name, part }) => [
    `${part} cannot be a part of @${name}: the build erases annotations, so it would never run.`,
    `Write @${part} next to @${name} instead.`,
  ],
});

export const asyncAroundUnknown = warning<Affected>(77131, "async-around-unknown", {
  cause: "Around advice returns a promise, and a method that it matches returns `any`, `unknown` or a type parameter.",
  fix: "Declare what the method returns, or limit the pointcut with execution(Promise *(..)).",
  lines: (facts) => [
    `The around advice ${facts.advice} is async, but it matches ${first(facts)}.`,
    `If that is a plain value, callers get a promise instead. Declare the method's return type, or ${ONLY_PROMISES}.`,
  ],
  related: declared,
});

export const detachedMethod = warning<{ type: string; method: string; step: string; methodAt: Place }>(
  77132,
  "detached-method",
  {
    cause: "An advised method is passed on without its object. Advice belongs to the object, so such calls skip it.",
    fix: "Pass an arrow function that calls the method, or bind it.",
    lines: ({ type, method, step }) => [
      `${type}.${method} is taken off its object here, so calling it skips ${step}.`,
      "Pass an arrow function that calls it on the object, or bind it.",
    ],
    related: ({ type, method, methodAt }) => [{ at: methodAt, message: `${type}.${method} is declared here.` }],
  },
);

export const annotationLevel = warning<{ name: string; on: "method" | "class"; advice: Place }>(
  77133,
  "annotation-level",
  {
    cause: "An annotation stands on a class although pointcuts look for it only on methods, or the other way round.",
    fix: "Move it, or let the pointcut take both: `@annotation(A) || @within(A)`.",
    lines: ({ name, on }) => [
      `@${name} has no effect on a ${on}, as pointcuts look for it only on ${on === "class" ? "methods" : "classes"}.`,
      `Move it, or write @annotation(${name}) || @within(${name}) in the pointcut.`,
    ],
    related: ({ advice }) => [{ at: advice, message: "This pointcut looks for it." }],
  },
);

export const repeatedAnnotation = warning<{ name: string }>(77134, "repeated-annotation", {
  cause: "An annotation is written twice in one place. Advice runs once, with the attributes of the first.",
  fix: "Write it once, with an attribute that takes a list.",
  lines: ({ name }) => [
    `This @${name} has no effect: advice runs once, with the attributes of the first.`,
    "Write it once, with an attribute that takes a list.",
  ],
});

export const clashingIntroduction = error<{
  bean: string;
  member: string;
  implementations: readonly [string, string];
  other: Place;
}>(77135, "clashing-introduction", {
  cause: "Two @DeclareParents give one bean the same member, from different implementations.",
  fix: "Narrow one of the patterns, or declare the member in the bean's class.",
  lines: ({ bean, member, implementations }) => [
    `The bean '${bean}' would get '${member}' from both ${implementations.join(" and ")}.`,
    `Narrow one of the two patterns, as with && !Name, or declare '${member}' in the bean's class.`,
  ],
  related: ({ other }) => [{ at: other, message: "This is the other @DeclareParents." }],
});

interface Matched {
  advice: string;
  method: string;
  methodAt: Place;
}

export const adviceTargetType = error<Matched & { wanted: string; type: string; member: string }>(
  77136,
  "advice-target-type",
  {
    cause: "Advice declares the type of its join point's target, and matches a bean that lacks a member of that type.",
    fix: "Limit the pointcut with target(Type), or declare a wider type.",
    lines: ({ advice, wanted, type, member, method }) => [
      `The advice ${advice} takes its target to be ${wanted}, but it matches ${method}, and ${type} has no '${member}'.`,
      "A join point's type selects nothing. Limit the pointcut, as with && target(Type), or declare a wider type.",
    ],
    related: ({ method, methodAt }) => [{ at: methodAt, message: `${method} is declared here.` }],
  },
);

export const adviceResultType = error<Matched & { claim: string; ofProceed: boolean; returns: string }>(
  77137,
  "advice-result-type",
  {
    cause: "What around advice returns, or expects from proceed(), cannot be the result of a method that it matches.",
    fix: "Name the return type in the pointcut's execution(), or correct the advice's types.",
    lines: ({ advice, claim, ofProceed, method, returns }) => [
      `The around advice ${advice} ${ofProceed ? `expects ${claim} from proceed()` : `returns ${claim}`}, but it matches ${method}, which returns ${returns}.`,
      "Name the return type in the pointcut's execution(), or correct the advice's types.",
    ],
    related: ({ method, methodAt }) => [{ at: methodAt, message: `${method} is declared here.` }],
  },
);
