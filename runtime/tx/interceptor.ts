import { getOrAdd } from "../core/maps.js";
import type { MethodInterceptor, MethodInvocation, Signature } from "../weaving/join-point.js";
import type { TransactionOptions } from "../decorators/transactions.js";
import { define, type Definition } from "./engine/definition.js";
import { run } from "./engine/propagation.js";
import { IllegalTransactionStateError } from "./errors.js";
import { engineOf, type TransactionManager } from "./manager.js";
import { assertOptions, transactionRules } from "./option-rules.js";

const proceed = (invocation: MethodInvocation): unknown => invocation.proceed();

/** Runs the async methods that it advises as if they were `@Transactional`. It is for proxies and `@Advisor` beans. */
export class TransactionInterceptor implements MethodInterceptor {
  readonly #definitions = new WeakMap<Signature, Definition>();

  constructor(
    private readonly manager: TransactionManager,
    private readonly options: TransactionOptions = {},
  ) {
    engineOf(manager);
    assertOptions(options, transactionRules, "a TransactionInterceptor");
  }

  invoke(invocation: MethodInvocation): Promise<unknown> {
    const definition = getOrAdd(this.#definitions, invocation.signature, (signature) => this.#define(signature));
    return run(definition, proceed, invocation, []);
  }

  #define(signature: Signature & { readonly async?: boolean }): Definition {
    const name = `${signature.declaringType}.${signature.name}`;
    if (signature.async === false) {
      throw new IllegalTransactionStateError(
        `${name} is not known to be async, so it cannot wait for a transaction. Leave it out of the pointcut or, if ` +
          `it does return a promise, list it in the proxy's asyncMethods.`,
      );
    }
    return define(engineOf(this.manager), this.options, name);
  }
}
