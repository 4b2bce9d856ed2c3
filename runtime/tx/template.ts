import { define, type Definition } from "./engine/definition.js";
import { run } from "./engine/propagation.js";
import {
  callWithStatus,
  engineOf,
  type NamedTransactionOptions,
  type TransactionCallback,
  type TransactionManager,
} from "./manager.js";

/** Runs pieces of code in transactions, with options that are checked once. */
export class TransactionTemplate {
  readonly #definition: Definition;

  constructor(
    manager: TransactionManager,
    { name = "a TransactionTemplate", ...options }: NamedTransactionOptions = {},
  ) {
    this.#definition = define(engineOf(manager), options, name);
  }

  /** Runs `work` as if it were a `@Transactional` method with the template's options. */
  execute<T>(work: TransactionCallback<T>): Promise<T> {
    return run(this.#definition, callWithStatus, work, []) as Promise<T>;
  }
}
