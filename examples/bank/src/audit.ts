import { Around, Aspect, Before, Order, Repository, type JoinPoint, type ProceedingJoinPoint } from "weftly";
import type { BankSettings } from "./app.js";
import type { Database } from "./database.js";
import { Secured, type Caller } from "./security.js";

export interface AuditRecord {
  request: string;
  caller: string;
  action: string;
  outcome: string;
}

@Repository()
export class AuditLog {
  constructor(private readonly db: Database) {}

  async add({ request, caller, action, outcome }: AuditRecord): Promise<void> {
    const sql = "INSERT INTO audit (request, caller, action, outcome) VALUES ($1, $2, $3, $4)";
    await this.db.query(sql, [request, caller, action, outcome]);
  }

  @Secured({ roles: ["teller"] })
  async latest(): Promise<AuditRecord[]> {
    const sql = "SELECT request, caller, action, outcome FROM audit ORDER BY id DESC LIMIT 100";
    return (await this.db.query<AuditRecord>(sql)).rows;
  }
}

function describe({ signature, args }: JoinPoint): string {
  return `${signature.declaringType}.${signature.name}(${JSON.stringify(args).slice(1, -1)})`;
}

/** The lowest order is furthest out: around the security check, which is around the transaction. */
@Aspect()
@Order(1)
export class Audit {
  constructor(
    private readonly log: AuditLog,
    private readonly caller: Caller,
    private readonly settings: BankSettings,
  ) {}

  @Before("execution(public * *Service.*(..))")
  print(call: JoinPoint): void {
    if (this.settings.verbose) console.log(`  audit: ${describe(call)}`);
  }

  /** The record is written after the transaction has ended, so a rollback does not take it along. */
  @Around("@annotation(Secured)")
  async record(call: ProceedingJoinPoint): Promise<unknown> {
    const record = { request: this.caller.requestId, caller: this.caller.name, action: describe(call), outcome: "ok" };
    try {
      return await call.proceed();
    } catch (error) {
      record.outcome = (error as Error).message;
      throw error;
    } finally {
      // The call's outcome is settled, and must reach the caller even if its record cannot be written.
      await this.log.add(record).catch((error) => console.error("Not audited:", record, error));
    }
  }
}
