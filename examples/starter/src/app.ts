import { PGlite } from "@electric-sql/pglite";
import { Application, Bean } from "weftly";
import { type PgliteClient, PgliteTransactionManager } from "weftly/tx/pglite";

/** The application is made of every component in this folder and below, and of these two beans. */
@Application()
export class App {
  /** PGlite is PostgreSQL inside this process. Give it a folder, and the data outlives a restart. */
  @Bean({ destroyMethod: "close" })
  transactions(): PgliteTransactionManager {
    return new PgliteTransactionManager(new PGlite());
  }

  /** Queries through this client join the caller's transaction. */
  @Bean()
  db(transactions: PgliteTransactionManager): PgliteClient {
    return transactions.client;
  }
}
