import { error, warning } from "../../messages/finding.js";
import type { Place } from "../../model/place.js";

export const invalidJobOptions = error<{ decorator: string; problems: readonly string[] }>(
  77900,
  "invalid-job-options",
  {
    cause:
      "An argument of `@Scheduled` or `@DurableEventListener` is not valid, such as a cron expression that no date fits.",
    fix: "Correct it. A value from a `${placeholder}` is checked by the same rules when the context starts.",
    lines: ({ decorator, problems }) => [`Invalid options for @${decorator}: ${problems[0]}`, ...problems.slice(1)],
  },
);

export const noJobQueue = error<{ method: string; what: string; application: string; root: Place }>(
  77901,
  "no-job-queue",
  {
    cause:
      "A bean has a `@DurableEventListener` or an exclusive `@Scheduled`, but its application has no `JobQueue` bean.",
    fix: "Return a queue, such as `new PgBossJobQueue(transactions)` from `weftly/jobs/pg-boss`, from a `@Bean` method.",
    lines: ({ method, what, application }) => [
      `${method} is ${what}, but ${application} has no JobQueue.`,
      "Add one to a @Configuration: @Bean() jobs(transactions: TransactionManager): JobQueue { return new PgBossJobQueue(transactions); }",
    ],
    related: ({ root }) => [{ at: root, message: "The application is declared here." }],
  },
);

export const unstorableEvent = error<{ method: string; path: string; why: string }>(77902, "unstorable-event", {
  cause:
    "The event of a `@DurableEventListener` holds something that could not be restored in another process, such as a function.",
  fix: "Keep to data: JSON's values, `bigint`, `Date`, `URL`, `RegExp`, `Map`, `Set`, bytes, and your own classes without `#private` fields.",
  lines: ({ method, path, why }) => [
    `The event of ${method} cannot be stored: ${path} ${why}.`,
    "A durable event holds only data. Put an id or text in its place, and let the listener look the rest up.",
  ],
});

export const unfitJobMethod = error<{ decorator: string; method: string; why: string; fix: string }>(
  77903,
  "unfit-job-method",
  {
    cause:
      "`@Async`, `@Scheduled` or `@DurableEventListener` is on a method whose parameters, role or bean rule that out.",
    fix: "A scheduled method takes at most a `Tick`, and a durable listener an event and a `Delivery`. Their beans are singletons or prototypes. An init or destroy method cannot be `@Async`.",
    lines: ({ decorator, method, why, fix }) => [`@${decorator} cannot work on ${method}: ${why}.`, fix],
  },
);

export const duplicateDurableListener = error<{ name: string; bean: string; other: string; first: Place }>(
  77904,
  "duplicate-durable-listener",
  {
    cause: "Two durable listeners of one application have the same name, so each would take the other's stored events.",
    fix: "Rename the newer one. A class with a durable listener can be only one bean.",
    lines: ({ name, bean, other }) => [
      `The durable listener '${name}' is on ${bean === other ? `two methods of the bean '${bean}'` : `both the beans '${other}' and '${bean}'`}.`,
      "Events are stored under that name, so give each listener its own.",
    ],
    related: ({ first }) => [{ at: first, message: "The other one is here." }],
  },
);

export const idleJob = warning<{ decorator: string; type: string; member: string }>(77905, "idle-job", {
  cause:
    "A `@Scheduled` or `@DurableEventListener` method is in a class that no bean is known to be of, so it never runs.",
  fix: "Make the class a component, or the return type of a `@Bean` method. A provided object or a `FactoryBean`'s product is not enough.",
  lines: ({ decorator, type, member }) => [
    `@${decorator} has no effect on ${type}.${member}: the build knows of no bean whose class is ${type}.`,
    `Make ${type} a @Component that the application scans, or the declared result of a @Bean method.`,
  ],
});
