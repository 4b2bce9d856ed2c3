// What emitted code imports for @Transactional, @Retryable and @TransactionalEventListener. It is not for users.
import type { Container } from "../core/container.js";
import type { Signature } from "../weaving/join-point.js";
import type { Dependency, Link } from "../core/table.js";
import type { RetryOptions, TransactionalOptions, TransactionPhase } from "../decorators/transactions.js";
import { define, type Definition } from "./engine/definition.js";
import { run } from "./engine/propagation.js";
import { innermostTransactional } from "./engine/call-frame.js";
import { engineOf, type TransactionManager } from "./manager.js";
import { assertOptions, transactionalRules } from "./option-rules.js";
import { withRetries } from "./retry.js";

const nameOf = ({ declaringType, name }: Signature): string => `${declaringType}.${name}`;

/** The chain step of a `@Transactional` method. */
export function transactional(
  container: Container,
  dependency: Dependency,
  written: string | TransactionalOptions | undefined,
  signature: Signature,
  next: Link,
): Link {
  const name = nameOf(signature);
  const all = typeof written === "string" ? { transactionManager: written } : (written ?? {});
  assertOptions(all, transactionalRules, name);
  const { value, transactionManager: qualifier = value ?? dependency.qualifier, ...options } = all;
  const wanted = { ...dependency, qualifier };
  const defineFor = (manager: unknown): Definition => define(engineOf(manager as TransactionManager), options, name);

  // The manager is made first, unless it depends on this very bean, or is not a singleton.
  const entry = container.select(wanted)!;
  const isShared = (entry.definition.scope ?? "singleton") === "singleton";
  let definition = isShared && entry.ready ? defineFor(entry.bean) : undefined;
  const findAndRun = async (target: unknown, args: unknown[]): Promise<unknown> => {
    const found = defineFor(await container.getAsync(wanted));
    if (isShared) definition = found;
    return run(found, next, target, args);
  };
  return (target, ...args) => (definition ? run(definition, next, target, args) : findAndRun(target, args));
}

/** The chain step of a `@Retryable` method. */
export function retryable(options: RetryOptions | undefined, signature: Signature, next: Link): Link {
  return withRetries(options ?? {}, nameOf(signature), next);
}

const CALLBACKS = {
  BEFORE_COMMIT: "beforeCommit",
  AFTER_COMMIT: "afterCommit",
  AFTER_ROLLBACK: "afterRollback",
  AFTER_COMPLETION: "afterCompletion",
} as const;

/** The `deliver` of a `@TransactionalEventListener`. */
export function atPhase(phase: TransactionPhase, fallbackExecution = false): (call: () => unknown) => unknown {
  return (call) => {
    const frame = innermostTransactional();
    if (frame) return frame[CALLBACKS[phase]](() => call());
    return fallbackExecution ? call() : undefined;
  };
}
