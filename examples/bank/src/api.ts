import express, { type ErrorRequestHandler, type Router } from "express";
import { Controller } from "weftly";
import type { AccountService } from "./accounts.js";
import type { AuditLog } from "./audit.js";
import type { TransferService } from "./transfers.js";

// A ValidationError has a status too, as the body parser's errors do.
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
    router.post("/accounts", async ({ body }, response) => {
      response.status(201).json(await this.accounts.open(body));
    });
    router.get("/accounts/:id", async ({ params }, response) => {
      response.json(await this.accounts.statement(params.id));
    });
    router.post("/transfers", async ({ body = {} }, response) => {
      response.status(201).json(await this.transfers.transfer(body.from, body.to, body.amount));
    });
    router.get("/audit", async (_request, response) => {
      response.json(await this.audit.latest());
    });
    return router.use(answerError);
  }
}
