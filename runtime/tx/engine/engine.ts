import type { Awaitable, TransactionDriver } from "../driver.js";
import type { TransactionManagerOptions } from "../manager.js";
import type { TransactionSynchronization } from "../status.js";
import { ConnectionSource } from "./connection-source.js";
import { Replicas } from "./replicas.js";
import { RunningCalls } from "./running-calls.js";
import type { Unit } from "./transaction.js";

/** The inside of one manager: its settings, and where its connections come from. */
export class Engine {
  readonly acquireTimeout: number;
  readonly defaultTimeout: number;
  readonly validateExistingTransaction: boolean;
  readonly onBegin: TransactionManagerOptions["onBegin"];
  readonly primary: ConnectionSource;
  readonly replicas: Replicas | undefined;
  readonly calls = new RunningCalls();
  /** Lets an adapter pass on its library's events. It runs as each transaction or savepoint begins. */
  observe: ((unit: Unit) => Awaitable<TransactionSynchronization | undefined>) | undefined;

  constructor(
    readonly driver: TransactionDriver<unknown>,
    options: TransactionManagerOptions<unknown, TransactionDriver<unknown>>,
  ) {
    this.acquireTimeout = options.acquireTimeout ?? 30;
    this.defaultTimeout = options.defaultTimeout ?? -1;
    this.validateExistingTransaction = options.validateExistingTransaction ?? true;
    this.onBegin = options.onBegin;
    this.primary = new ConnectionSource(driver, this.acquireTimeout);
    this.replicas = options.replicas?.length ? new Replicas(options.replicas, this.acquireTimeout) : undefined;
  }

  get driverName(): string {
    return this.primary.name;
  }
}
