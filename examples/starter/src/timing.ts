import { Around, Aspect, type ProceedingJoinPoint } from "weftly";

/** Logs each transfer, although `Accounts` knows nothing of it. Try `npx weftly explain Accounts.transfer`. */
@Aspect()
export class Timing {
  @Around("execution(public * Accounts.transfer(..))")
  async measure(call: ProceedingJoinPoint): Promise<unknown> {
    const start = performance.now();
    try {
      return await call.proceed();
    } finally {
      console.log(`${call.signature.name}(${call.args.join(", ")}) took ${Math.round(performance.now() - start)} ms`);
    }
  }
}
