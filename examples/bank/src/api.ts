import express, { type ErrorRequestHandler, type Router } from "express";
import { Controller } from "weftly";
import type { AccountService } from "./accounts.js";
import type { AuditLog } from "./audit.js";
import { Refusal } from "./refusal.js";
import type { TransferService } from "./transfers.js";

function name(value: unknown, field: string): string {
  if (typeof value === "string" && /^[\w-]{1,64}$/.test(value)) return value;
  throw new Refusal(400, `'${field}' must be a name: up to 64 letters, digits and dashes.`);
}

function cents(value: unknown, field: string, least: number): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= least && value <= 100_000_000) return value;
  throw new Refusal(400, `'${field}' must be a whole number of cents, from ${least} to 100000000.`);
}

// The body parser's errors have a status too.
const answerError: ErrorRequestHandler = (error: Error & { status?: number }, _request, response, _next) => {
  if (!error.status && !response.destroyed) console.error(error);
  response.status(error.status ?? 500).json({ error: error.status ? error.message : "Something went wrong." });
};

@Controller()
export class Api {
  constructor(
    private readonly accounts: AccountService,
    private readonly transfers: TransferService,
    private readonly audit: AuditLog,
  ) {}

  routes(): Router {
    const router = express.Router().use(express.json());
    router.post("/accounts", async ({ body = {} }, response) => {
      const [id, owner, balance] = [name(body.id, "id"), name(body.owner, "owner"), cents(body.balance, "balance", 0)];
      response.status(201).json(await this.accounts.open({ id, owner, balance }));
    });
    router.get("/accounts/:id", async ({ params }, response) => {
      response.json(await this.accounts.statement(name(params.id, "id")));
    });
    router.post("/transfers", async ({ body = {} }, response) => {
      const [from, to, amount] = [name(body.from, "from"), name(body.to, "to"), cents(body.amount, "amount", 1)];
      response.status(201).json(await this.transfers.transfer(from, to, amount));
    });
    router.get("/audit", async (_request, response) => {
      response.json(await this.audit.latest());
    });
    return router.use(answerError);
  }
}
