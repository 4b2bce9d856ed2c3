// Diagnostics about what advice does in an application. Those about reading a pointcut are in aspects.ts.
import type { Place } from "../model/place.js";
import { message, type Related } from "./finding.js";

export const unmatchedAdvice = message<{
  advice: string;
  expression: string;
  misses: readonly { method: string; reasons: readonly string[]; at: Place }[];
}>(
  {
    id: "unmatched-advice",
    code: 77120,
    severity: "warning",
    cause: "A piece of advice matches no method of any bean, so it never runs.",
    fix: "Read the near misses: correct the pointcut, or make the class a bean.",
  },
  ({ advice, expression, misses }) => ({
    lines: [
      `The advice ${advice} matches no method of any bean, so it never runs.`,
      `Pointcut: ${expression.replace(/\s+/g, " ").slice(0, 200)}`,
      ...misses.map(({ method, reasons }) => `Near miss: ${method}, but ${reasons.join(", and ")}.`),
      misses.length === 0 &&
        "No method comes close. A package is the folder path below the source root, as in shop.orders.*.",
    ],
    related: misses.map(({ method, at }) => ({ at, message: `${method} is declared here.` })),
  }),
);

export const unmatchedIntroduction = message<{ parent: string }>(
  {
    id: "unmatched-introduction",
    code: 77121,
    severity: "warning",
    cause: "The type pattern of a @DeclareParents matches no bean that lacks the interface.",
    fix: "Correct the pattern. To take in a type's implementations, end it with +.",
  },
  ({ parent }) => ({
    lines: [
      `This @DeclareParents adds ${parent} to no bean.`,
      "Its pattern must match a bean's own class. To take in a type's implementations, end it with +.",
    ],
  }),
);

interface Affected {
  advice: string;
  methods: readonly { name: string; returns: string; at: Place }[];
}

function first({ methods }: Affected): string {
  const others = methods.length - 1;
  return `${methods[0]!.name}, which returns ${methods[0]!.returns}${others ? ` (and ${others} more like it)` : ""}`;
}

const declared = ({ methods }: Affected): Related[] =>
  methods.slice(0, 3).map(({ name, at }) => ({ at, message: `${name} is declared here.` }));

const ONLY_PROMISES = "add && execution(Promise *(..)) to the pointcut";

export const asyncAround = message<Affected>(
  {
    id: "async-around",
    code: 77122,
    severity: "error",
    cause: "Around advice returns a promise, but a method that it matches does not.",
    fix: "Make the advice synchronous, or limit its pointcut with execution(Promise *(..)).",
  },
  (facts) => ({
    lines: [
      `The around advice ${facts.advice} is async, but it matches ${first(facts)}.`,
      `Callers would get a promise instead. Make the advice synchronous, or ${ONLY_PROMISES}.`,
    ],
    related: declared(facts),
  }),
);

export const droppedResult = message<Affected>(
  {
    id: "dropped-result",
    code: 77123,
    severity: "error",
    cause: "Around advice can end without a value, but a method that it matches returns one.",
    fix: "Return what proceed() gives, or use @Before and @After.",
  },
  (facts) => ({
    lines: [
      `The around advice ${facts.advice} can end without a result, but it matches ${first(facts)}.`,
      "Callers would get undefined. Return what proceed() gives.",
    ],
    related: declared(facts),
  }),
);

export const unawaitedAdvice = message<Affected>(
  {
    id: "unawaited-advice",
    code: 77124,
    severity: "warning",
    cause: "Advice returns a promise, and a method that it matches has no promise through which to wait for it.",
    fix: "Make the advice synchronous, or limit its pointcut with execution(Promise *(..)).",
  },
  (facts) => ({
    lines: [
      `Nothing waits for the async advice ${facts.advice} on ${first(facts)}.`,
      `The call goes on without it, and a failure is an unhandled rejection. Make the advice synchronous, or ${ONLY_PROMISES}.`,
    ],
    related: declared(facts),
  }),
);

interface Broken {
  message: string;
  method: string;
  rule: Place;
}

const broken = ({ message, method, rule }: Broken): { lines: string[]; related: Related[] } => ({
  lines: [message, `${method} breaks this rule.`],
  related: [{ at: rule, message: "The rule is declared here." }],
});

export const declaredError = message<Broken>(
  {
    id: "declared-error",
    code: 77125,
    severity: "error",
    cause: "A method matches the pointcut of a @DeclareError.",
    fix: "Do what the rule's message says, or change the rule.",
  },
  broken,
);

export const declaredWarning = message<Broken>(
  {
    id: "declared-warning",
    code: 77126,
    severity: "warning",
    cause: "A method matches the pointcut of a @DeclareWarning.",
    fix: "Do what the rule's message says, or change the rule.",
  },
  broken,
);

export const notAnAspect = message<{ name: string; type: string }>(
  {
    id: "not-an-aspect",
    code: 77127,
    severity: "error",
    cause: "A class has advice or @DeclareParents, but is not an aspect.",
    fix: "Add @Aspect() to the class.",
  },
  ({ name, type }) => ({
    lines: [`@${name} has no effect, because ${type} is not an aspect.`, `Add @Aspect() to ${type}.`],
  }),
);

export const idleAnnotation = message<{ name: string; why: string; fix: string }>(
  {
    id: "idle-annotation",
    code: 77128,
    severity: "warning",
    cause: "A decorator stands in a class that is never a bean, or on a method that it cannot reach, as an aspect's.",
    fix: "Make the class a component in a scanned folder, return it from a @Bean method, or move the method.",
  },
  ({ name, why, fix }) => ({ lines: [`@${name} ${why}.`, fix] }),
);

export const scopedAspect = message<{ name: string; scope: string; fault: "no-proxy" | "order" }>(
  {
    id: "scoped-aspect",
    code: 77129,
    severity: "error",
    cause:
      "An aspect with a custom scope has `proxy: false`, or works out its order at run time. Advice is bound outside that scope.",
    fix: "Remove `proxy: false`, and give the order with `@Order`.",
  },
  ({ name, scope, fault }) => ({
    lines: [
      `The aspect '${name}' has the scope "${scope}", so it does not exist yet when its advice is bound.`,
      fault === "order"
        ? "Its getOrder() cannot be asked. Use @Order, or return a constant."
        : "Only a stand-in can find it in each call. Remove proxy: false.",
    ],
  }),
);

export const foreignPart = message<{ name: string; part: string }>(
  {
    id: "foreign-annotation-part",
    code: 77130,
    severity: "error",
    cause: "A composed annotation holds another library's decorator, which would be erased with it and never run.",
    fix: "Write that decorator on the class or method itself.",
  },
  ({ name, part }) => ({
    lines: [
      `${part} cannot be a part of @${name}: the build erases annotations, so it would never run.`,
      `Write @${part} next to @${name} instead.`,
    ],
  }),
);

export const asyncAroundUnknown = message<Affected>(
  {
    id: "async-around-unknown",
    code: 77131,
    severity: "warning",
    cause:
      "Around advice returns a promise, and a method that it matches returns `any`, `unknown` or a type parameter.",
    fix: "Declare what the method returns, or limit the pointcut with execution(Promise *(..)).",
  },
  (facts) => ({
    lines: [
      `The around advice ${facts.advice} is async, but it matches ${first(facts)}.`,
      `If that is a plain value, callers get a promise instead. Declare the method's return type, or ${ONLY_PROMISES}.`,
    ],
    related: declared(facts),
  }),
);

export const detachedMethod = message<{ type: string; method: string; step: string; methodAt: Place }>(
  {
    id: "detached-method",
    code: 77132,
    severity: "warning",
    cause: "An advised method is passed on without its object. Advice belongs to the object, so such calls skip it.",
    fix: "Pass an arrow function that calls the method, or bind it.",
  },
  ({ type, method, step, methodAt }) => ({
    lines: [
      `${type}.${method} is taken off its object here, so calling it skips ${step}.`,
      "Pass an arrow function that calls it on the object, or bind it.",
    ],
    related: [{ at: methodAt, message: `${type}.${method} is declared here.` }],
  }),
);

export const annotationLevel = message<{ name: string; on: "method" | "class"; advice: Place }>(
  {
    id: "annotation-level",
    code: 77133,
    severity: "warning",
    cause: "An annotation stands on a class although pointcuts look for it only on methods, or the other way round.",
    fix: "Move it, or let the pointcut take both: `@annotation(A) || @within(A)`.",
  },
  ({ name, on, advice }) => ({
    lines: [
      `@${name} has no effect on a ${on}, as pointcuts look for it only on ${on === "class" ? "methods" : "classes"}.`,
      `Move it, or write @annotation(${name}) || @within(${name}) in the pointcut.`,
    ],
    related: [{ at: advice, message: "This pointcut looks for it." }],
  }),
);

export const repeatedAnnotation = message<{ name: string }>(
  {
    id: "repeated-annotation",
    code: 77134,
    severity: "warning",
    cause: "An annotation is written twice in one place. Advice runs once, with the attributes of the first.",
    fix: "Write it once, with an attribute that takes a list.",
  },
  ({ name }) => ({
    lines: [
      `This @${name} has no effect: advice runs once, with the attributes of the first.`,
      "Write it once, with an attribute that takes a list.",
    ],
  }),
);

export const clashingIntroduction = message<{
  bean: string;
  member: string;
  implementations: readonly [string, string];
  other: Place;
}>(
  {
    id: "clashing-introduction",
    code: 77135,
    severity: "error",
    cause: "Two @DeclareParents give one bean the same member, from different implementations.",
    fix: "Narrow one of the patterns, or declare the member in the bean's class.",
  },
  ({ bean, member, implementations, other }) => ({
    lines: [
      `The bean '${bean}' would get '${member}' from both ${implementations.join(" and ")}.`,
      `Narrow one of the two patterns, as with && !Name, or declare '${member}' in the bean's class.`,
    ],
    related: [{ at: other, message: "This is the other @DeclareParents." }],
  }),
);

interface Matched {
  advice: string;
  method: string;
  methodAt: Place;
}

export const adviceTargetType = message<Matched & { wanted: string; type: string; member: string }>(
  {
    id: "advice-target-type",
    code: 77136,
    severity: "error",
    cause: "Advice declares the type of its join point's target, and matches a bean that lacks a member of that type.",
    fix: "Limit the pointcut with target(Type), or declare a wider type.",
  },
  ({ advice, wanted, type, member, method, methodAt }) => ({
    lines: [
      `The advice ${advice} takes its target to be ${wanted}, but it matches ${method}, and ${type} has no '${member}'.`,
      "A join point's type selects nothing. Limit the pointcut, as with && target(Type), or declare a wider type.",
    ],
    related: [{ at: methodAt, message: `${method} is declared here.` }],
  }),
);

export const adviceResultType = message<Matched & { claim: string; ofProceed: boolean; returns: string }>(
  {
    id: "advice-result-type",
    code: 77137,
    severity: "error",
    cause: "What around advice returns, or expects from proceed(), cannot be the result of a method that it matches.",
    fix: "Name the return type in the pointcut's execution(), or correct the advice's types.",
  },
  ({ advice, claim, ofProceed, method, returns, methodAt }) => ({
    lines: [
      `The around advice ${advice} ${ofProceed ? `expects ${claim} from proceed()` : `returns ${claim}`}, but it matches ${method}, which returns ${returns}.`,
      "Name the return type in the pointcut's execution(), or correct the advice's types.",
    ],
    related: [{ at: methodAt, message: `${method} is declared here.` }],
  }),
);
