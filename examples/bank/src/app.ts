import { Application, ConfigurationProperties, PropertySource } from "weftly";

/** See application.yaml. A missing or mistyped setting stops start-up. */
@ConfigurationProperties("bank")
export class BankSettings {
  /** A PostgreSQL server. Without one, the bank runs on PGlite, in memory. */
  databaseUrl?: URL;
  port!: number;
  /** Whether to print calls and notifications. */
  verbose!: boolean;
  /** How often the total of all balances is recorded. */
  closingInterval!: string;
  /** How long after a process has died its jobs go to another. */
  jobLease!: string;
}

@Application()
@PropertySource()
export class Bank {}
