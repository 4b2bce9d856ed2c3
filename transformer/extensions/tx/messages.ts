import { definedHere, didYouMean, madeOutside, type Named } from "../../messages/phrases.js";
import type { Place } from "../../model/place.js";
import { error, warning } from "../../messages/finding.js";

const PROPAGATION = /^(REQUIRED|REQUIRES_NEW|NESTED|SUPPORTS|NOT_SUPPORTED|MANDATORY|NEVER)$/;

const quoted = (managers: readonly Named[]): string => managers.map(({ name }) => `'${name}'`).join(", ");

export const synchronousTransaction = error<{
  decorator: string;
  method: string;
  returns: string;
  from?: Place;
  isFactory: boolean;
}>(77201, "synchronous-transaction", {
  cause: "A `@Transactional` or `@Retryable` method does not return a promise, so its caller could not wait for it.",
  fix: "Make the method `async`. A generator must collect its values and return them.",
  lines: ({ decorator, method, returns, isFactory }) => [
    `@${decorator} needs a method that returns a promise, but ${method} returns ${returns}.`,
    isFactory
      ? `To annotate the bean that it makes, move it into @Bean({ annotate: [${decorator}()] }).`
      : "Make it async.",
  ],
  related: ({ from }) => from && [{ at: from, message: "It inherits the annotation from here." }],
});

export const noTransactionManager = error<{ method: string; application: string; root: Place }>(
  77202,
  "no-transaction-manager",
  {
    cause: "A bean is `@Transactional`, but its application has no `TransactionManager` bean.",
    fix: "Return a manager, such as `new PgTransactionManager(pool)`, from a `@Bean` method.",
    lines: ({ method, application }) => [
      `${method} is @Transactional, but ${application} has no transaction manager.`,
      "Add one to a @Configuration: @Bean() transactions(): PgTransactionManager { return new PgTransactionManager(pool); }",
    ],
    related: ({ root }) => [{ at: root, message: "The application is declared here." }],
  },
);

export const ambiguousTransactionManager = error<{ method: string; managers: readonly Named[] }>(
  77203,
  "ambiguous-transaction-manager",
  {
    cause: "Several transaction managers could serve a `@Transactional` method.",
    fix: 'Name one, as in `@Transactional("orders")`, or mark one `@Primary`.',
    lines: ({ method, managers }) => [
      `Several transaction managers could serve ${method}: ${quoted(managers)}.`,
      `Name one, as in @Transactional("${managers[0]!.name}"), or mark exactly one @Primary.`,
    ],
    related: ({ managers }) => managers.map(definedHere),
  },
);

export const unknownTransactionManager = error<{ name: string; managers: readonly Named[] }>(
  77204,
  "unknown-transaction-manager",
  {
    cause: "`@Transactional` names a manager that the application does not have.",
    fix: "Use the name or a qualifier of one of its `TransactionManager` beans.",
    lines: ({ name, managers }) => [
      `No transaction manager is named '${name}'. The application has ${quoted(managers)}.`,
      PROPAGATION.test(name)
        ? `Did you mean { propagation: "${name}" }?`
        : didYouMean(
            name,
            managers.map((manager) => manager.name),
          ),
    ],
    related: ({ managers }) => managers.map(definedHere),
  },
);

export const invalidTransactionOptions = error<{ decorator: string; problems: readonly string[] }>(
  77205,
  "invalid-transaction-options",
  {
    cause: "An option of a transaction decorator is unknown, has a wrong value, or contradicts another.",
    fix: "Change it as the message says.",
    lines: ({ decorator, problems: [first, ...others] }) => [`@${decorator}: ${first}`, ...others],
  },
);

export const unsupportedTransactionOption = error<{ options: readonly string[]; manager: Named }>(
  77206,
  "unsupported-transaction-option",
  {
    cause: "The manager's driver cannot honour an option of `@Transactional`.",
    fix: "Remove the option, or use a value that the driver has.",
    lines: ({ options, manager }) => [
      `The transaction manager '${manager.name}' cannot honour ${options.join(" and ")}.`,
      "Remove the option.",
    ],
    related: ({ manager }) => [definedHere(manager)],
  },
);

export const transactionalNew = warning(77207, "transactional-new", {
  cause: "A class with `@Transactional` or `@Retryable` is made with `new`, so the annotation does nothing there.",
  ...madeOutside,
});

export const idleTransactionAnnotation = warning<{ decorator: string; why: string; fix: string }>(
  77208,
  "idle-transaction-annotation",
  {
    cause: "A transaction decorator, or one of its options, can have no effect where it stands.",
    fix: "Change it as the message says, or remove it.",
    lines: ({ decorator, why, fix }) => [`@${decorator} ${why}.`, fix],
  },
);

export const bypassedTransaction = warning<Record<"bean" | "source" | "manager" | "user", Named>>(
  77209,
  "bypassed-transaction",
  {
    cause:
      "A transactional bean, or one that it uses, injects the pool or database that a manager was given. " +
      "Queries on that are in no transaction.",
    fix: 'Inject the manager\'s `client`. If it is meant, ask for the bean by name: `Qualified<Pool, "pool">`.',
    lines: ({ bean, source, manager, user }) => [
      `Queries of '${bean.name}' on '${source.name}' are in no transaction, ` +
        `though ${user === bean ? "it is" : `'${user.name}' uses it and is`} @Transactional.`,
      `Inject the client of '${manager.name}' instead. If it is meant, ask for it as Qualified<T, "${source.name}">.`,
    ],
    related: ({ manager }) => [definedHere(manager)],
  },
);

export const otherManagersClient = warning<{ method: string } & Record<"bean" | "own" | "manager" | "client", Named>>(
  77310,
  "other-managers-client",
  {
    lenient: true,
    cause:
      "A method runs in a transaction of one manager, but its bean, with all that it uses, reaches only the client " +
      "of another. Managers are independent, so each of those queries commits by itself.",
    fix: "Name the client's manager, as in `@Transactional(\"reports\")`, or inject the client of the method's manager.",
    lines: ({ method, bean, own, manager, client }) => [
      `${method} runs in a transaction of '${own.name}', but '${bean.name}' uses only the client of ` +
        `'${manager.name}'${client === manager ? "" : `, through '${client.name}'`}. Its writes autocommit.`,
      `Write @Transactional("${manager.name}"), or inject the client of '${own.name}'.`,
    ],
    related: ({ own, manager }) => [own, manager].map(definedHere),
  },
);
