export type * from "../decorators/transactions.js";
export {
  EnableTransactionManagement,
  Retryable,
  Transactional,
  TransactionalEventListener,
} from "../decorators/transactions.js";
export type { Awaitable, IsolationLevel, TransactionDriver, TransactionSettings } from "./driver.js";
export {
  CannotCreateTransactionError,
  IllegalTransactionStateError,
  TransactionCallbackError,
  TransactionError,
  TransactionOutcomeUnknownError,
  TransactionTimedOutError,
  UnexpectedRollbackError,
  type TransactionOutcome,
} from "./errors.js";
export {
  currentTransaction,
  detach,
  TransactionManager,
  withPrimary,
  type NamedTransactionOptions,
  type TransactionCallback,
  type TransactionManagerOptions,
} from "./manager.js";
export { TransactionInterceptor } from "./interceptor.js";
export { isConcurrencyFailure } from "./retry.js";
export type { TransactionStatus, TransactionSynchronization } from "./status.js";
export { TransactionTemplate } from "./template.js";
export { TenantScope, type TenantScopeOptions } from "./tenant-scope.js";
