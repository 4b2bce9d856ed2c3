// Starts pg-boss, and evens out the differences between its versions 10 and 12.
import * as pgBoss from "pg-boss";
import { messageOf } from "../../core/errors.js";
import { isUniqueViolation, type Database } from "./database.js";

/** A job as pg-boss returns it with its metadata. */
export interface BossJob {
  readonly id: string;
  readonly data: unknown;
  readonly retryCount: number;
  readonly retryLimit: number;
}

/** The part of pg-boss that is the same in each supported version. */
export interface Boss {
  on(event: "error", listener: (error: unknown) => void): unknown;
  start(): Promise<unknown>;
  stop(options: { graceful: boolean }): Promise<void>;
  createQueue(name: string, options: object): Promise<void>;
  send(name: string, data: object, options: object): Promise<string | null>;
  fetch(name: string, options: object): Promise<BossJob[]>;
  complete(name: string, ids: string[], output: object | undefined, options: { db: Database }): Promise<unknown>;
  fail(name: string, ids: string[], output: object, options: { db: Database }): Promise<unknown>;
  deleteJob(name: string, ids: string[], options: { db: Database }): Promise<unknown>;
}

export interface BossSettings {
  readonly schema: string;
  readonly migrate: boolean;
  /** The seconds between two looks for jobs whose process has died. */
  readonly upkeepInterval: number;
}

type BossClass = new (options: object) => Boss;

/** pg-boss deletes jobs after days, whether they have run or not. Fifty years still fit its 32-bit columns. */
const FOREVER = 50 * 365 * 24 * 60 * 60;

/** The newest schema of pg-boss 10. Later versions have no migration from it, and it cannot read theirs. */
const LAST_SCHEMA_OF_10 = 24;

const exported = pgBoss as unknown as { PgBoss?: BossClass; default?: BossClass };
const PgBoss = (exported.PgBoss ?? exported.default)!;
/** Version 10 keeps its `states` on the class. */
const isVersion10 = "states" in PgBoss;

/** The options of `send` that keep a job until Weftly deletes it. */
export const KEEP = { retentionSeconds: FOREVER, deleteAfterSeconds: FOREVER };

/** In version 10, two processes that create a queue at the same moment deadlock. A lock makes them take turns. */
function withQueueLock(db: Database, schema: string): Database {
  const lock = ` FROM (SELECT pg_advisory_xact_lock(hashtext('${schema}.create_queue'))) AS turn`;
  return {
    executeSql: (text, values) => db.executeSql(text.endsWith(".create_queue($1, $2)") ? text + lock : text, values),
  };
}

async function checkSchema(db: Database, { schema, migrate }: BossSettings): Promise<void> {
  const { rows } = await db.executeSql(`SELECT 1 AS found WHERE to_regclass('${schema}.version') IS NOT NULL`);
  if (rows.length === 0) {
    if (migrate) return;
    throw new Error(
      `The schema '${schema}' of PgBossJobQueue does not exist, and its option 'migrate' is false. ` +
        `Run the SQL of pg-boss's getConstructionPlans("${schema}") first, or leave that option out.`,
    );
  }
  const [installed] = (await db.executeSql(`SELECT version FROM ${schema}.version`)).rows;
  if (Number(installed?.version) <= LAST_SCHEMA_OF_10 === isVersion10) return;
  const [maker, runner] = isVersion10 ? ["a later pg-boss", "pg-boss 10"] : ["pg-boss 10", "a later pg-boss"];
  throw new Error(
    `The schema '${schema}' was made by ${maker}, and ${runner} cannot use it. Nothing in it was changed. ` +
      `Let the version that made it deliver what is stored, and give this one another 'schema'.`,
  );
}

export async function startBoss(
  db: Database,
  settings: BossSettings,
  onError: (error: unknown) => void,
): Promise<Boss> {
  const { schema, migrate, upkeepInterval } = settings;
  await checkSchema(db, settings);
  const upkeep = isVersion10
    ? {
        maintenanceIntervalSeconds: upkeepInterval,
        archiveCompletedAfterSeconds: FOREVER,
        archiveFailedAfterSeconds: FOREVER,
      }
    : { superviseIntervalSeconds: upkeepInterval, monitorIntervalSeconds: upkeepInterval };
  for (let attempt = 1; ; attempt++) {
    const boss = new PgBoss({ db: withQueueLock(db, schema), schema, migrate, schedule: false, ...upkeep });
    boss.on("error", onError);
    try {
      await boss.start();
      return boss;
    } catch (cause) {
      await boss.stop({ graceful: false });
      // The process that loses the race to create the schema can get this error, which pg-boss does not expect.
      if (attempt === 1 && isUniqueViolation(cause)) continue;
      throw new Error(`pg-boss cannot start in the schema '${schema}': ${messageOf(cause)}`, { cause });
    }
  }
}
