import type { Place } from "../../model/place.js";
import { message, type Related } from "../../messages/finding.js";
import { nearest } from "../../messages/nearest.js";

interface NamedBean {
  readonly name: string;
  readonly at: Place;
}

const quoted = (managers: readonly NamedBean[]): string => managers.map(({ name }) => `'${name}'`).join(", ");
const definedHere = (managers: readonly NamedBean[]): Related[] =>
  managers.map(({ name, at }) => ({ at, message: `'${name}' is defined here.` }));

export const synchronousTransaction = message<{
  decorator: string;
  method: string;
  returns: string;
  from?: Place;
  isFactory: boolean;
}>(
  {
    id: "synchronous-transaction",
    code: 77201,
    severity: "error",
    cause: "A `@Transactional` or `@Retryable` method does not return a promise, so its caller could not wait for it.",
    fix: "Make the method `async`. A generator must collect its values and return them.",
  },
  ({ decorator, method, returns, from, isFactory }) => ({
    lines: [
      `@${decorator} needs a method that returns a promise, but ${method} returns ${returns}.`,
      isFactory
        ? `To annotate the bean that it makes, move it into @Bean({ annotate: [${decorator}()] }).`
        : "Make it async.",
    ],
    related: from && [{ at: from, message: "It inherits the annotation from here." }],
  }),
);

export const noTransactionManager = message<{ method: string; application: string; root: Place }>(
  {
    id: "no-transaction-manager",
    code: 77202,
    severity: "error",
    cause: "A bean is `@Transactional`, but its application has no `TransactionManager` bean.",
    fix: "Return a manager, such as `new PgTransactionManager(pool)`, from a `@Bean` method.",
  },
  ({ method, application, root }) => ({
    lines: [
      `${method} is @Transactional, but ${application} has no transaction manager.`,
      "Add one to a @Configuration: @Bean() transactions(): PgTransactionManager { return new PgTransactionManager(pool); }",
    ],
    related: [{ at: root, message: "The application is declared here." }],
  }),
);

export const ambiguousTransactionManager = message<{ method: string; managers: readonly NamedBean[] }>(
  {
    id: "ambiguous-transaction-manager",
    code: 77203,
    severity: "error",
    cause: "Several transaction managers could serve a `@Transactional` method.",
    fix: 'Name one, as in `@Transactional("orders")`, or mark one `@Primary`.',
  },
  ({ method, managers }) => ({
    lines: [
      `Several transaction managers could serve ${method}: ${quoted(managers)}.`,
      `Name one, as in @Transactional("${managers[0]!.name}"), or mark exactly one @Primary.`,
    ],
    related: definedHere(managers),
  }),
);

export const unknownTransactionManager = message<{ name: string; managers: readonly NamedBean[] }>(
  {
    id: "unknown-transaction-manager",
    code: 77204,
    severity: "error",
    cause: "`@Transactional` names a manager that the application does not have.",
    fix: "Use the name or a qualifier of one of its `TransactionManager` beans.",
  },
  ({ name, managers }) => {
    const names = managers.map((manager) => manager.name);
    const guess = nearest(name, names);
    const isPropagation = /^(REQUIRED|REQUIRES_NEW|NESTED|SUPPORTS|NOT_SUPPORTED|MANDATORY|NEVER)$/.test(name);
    return {
      lines: [
        `No transaction manager is named '${name}'. The application has ${quoted(managers)}.`,
        isPropagation ? `Did you mean { propagation: "${name}" }?` : guess && `Did you mean '${guess}'?`,
      ],
      related: definedHere(managers),
    };
  },
);

export const invalidTransactionOptions = message<{ decorator: string; problems: readonly string[] }>(
  {
    id: "invalid-transaction-options",
    code: 77205,
    severity: "error",
    cause: "An option of a transaction decorator is unknown, has a wrong value, or contradicts another.",
    fix: "Change it as the message says.",
  },
  ({ decorator, problems: [first, ...others] }) => ({ lines: [`@${decorator}: ${first}`, ...others] }),
);

export const unsupportedTransactionOption = message<{ options: readonly string[]; manager: NamedBean }>(
  {
    id: "unsupported-transaction-option",
    code: 77206,
    severity: "error",
    cause: "The manager's driver cannot honour an option of `@Transactional`.",
    fix: "Remove the option, or use a value that the driver has.",
  },
  ({ options, manager }) => ({
    lines: [`The transaction manager '${manager.name}' cannot honour ${options.join(" and ")}.`, "Remove the option."],
    related: definedHere([manager]),
  }),
);

export const transactionalNew = message<{ decorator: string; type: string; annotation: Place }>(
  {
    id: "transactional-new",
    code: 77207,
    severity: "warning",
    cause: "A class with `@Transactional` or `@Retryable` is made with `new`, so the annotation does nothing there.",
    fix: "Inject the bean, or return the object from a `@Bean` method.",
  },
  ({ decorator, type, annotation }) => ({
    lines: [
      `This ${type} is made outside the container, so its @${decorator} has no effect.`,
      "Inject the bean, or return the object from a @Bean method.",
    ],
    related: [{ at: annotation, message: "The annotation is here." }],
  }),
);

export const idleTransactionAnnotation = message<{ decorator: string; why: string; fix: string }>(
  {
    id: "idle-transaction-annotation",
    code: 77208,
    severity: "warning",
    cause: "A transaction decorator, or one of its options, can have no effect where it stands.",
    fix: "Change it as the message says, or remove it.",
  },
  ({ decorator, why, fix }) => ({ lines: [`@${decorator} ${why}.`, fix] }),
);

export const bypassedTransaction = message<Record<"bean" | "source" | "manager" | "user", NamedBean>>(
  {
    id: "bypassed-transaction",
    code: 77209,
    severity: "warning",
    cause:
      "A transactional bean, or one that it uses, injects the pool or database that a manager was given. " +
      "Queries on that are in no transaction.",
    fix: 'Inject the manager\'s `client`. If it is meant, ask for the bean by name: `Qualified<Pool, "pool">`.',
  },
  ({ bean, source, manager, user }) => ({
    lines: [
      `Queries of '${bean.name}' on '${source.name}' are in no transaction, ` +
        `though ${user === bean ? "it is" : `'${user.name}' uses it and is`} @Transactional.`,
      `Inject the client of '${manager.name}' instead. If it is meant, ask for it as Qualified<T, "${source.name}">.`,
    ],
    related: definedHere([manager]),
  }),
);

export const otherManagersClient = message<
  { method: string } & Record<"bean" | "own" | "manager" | "client", NamedBean>
>(
  {
    id: "other-managers-client",
    code: 77310,
    severity: "warning",
    lenient: true,
    cause:
      "A method runs in a transaction of one manager, but its bean, with all that it uses, reaches only the client " +
      "of another. Managers are independent, so each of those queries commits by itself.",
    fix: "Name the client's manager, as in `@Transactional(\"reports\")`, or inject the client of the method's manager.",
  },
  ({ method, bean, own, manager, client }) => ({
    lines: [
      `${method} runs in a transaction of '${own.name}', but '${bean.name}' uses only the client of ` +
        `'${manager.name}'${client === manager ? "" : `, through '${client.name}'`}. Its writes autocommit.`,
      `Write @Transactional("${manager.name}"), or inject the client of '${own.name}'.`,
    ],
    related: definedHere([own, manager]),
  }),
);
