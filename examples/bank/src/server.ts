import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import express from "express";
import { Component, type ApplicationContext, type SmartLifecycle } from "weftly";
import { expressScopes } from "weftly/web";
import type { Api } from "./api.js";
import type { BankSettings } from "./app.js";

/** It starts after all other beans are ready, and stops before any is destroyed. */
@Component()
export class HttpServer implements SmartLifecycle {
  readonly #server: Server;

  constructor(
    context: ApplicationContext,
    api: Api,
    private readonly settings: BankSettings,
  ) {
    this.#server = createServer(express().use(expressScopes(context), api.routes()));
  }

  get url(): string {
    return `http://127.0.0.1:${(this.#server.address() as AddressInfo).port}`;
  }

  async start(): Promise<void> {
    await once(this.#server.listen(this.settings.port, "127.0.0.1"), "listening");
  }

  /** Takes no new connections, and waits for the requests in flight. */
  async stop(): Promise<void> {
    // Otherwise a client could keep its connection alive for ever.
    this.#server.prependListener("request", (_request, response) => response.setHeader("connection", "close"));
    const sweep = setInterval(() => this.#server.closeIdleConnections(), 100).unref();
    await once(this.#server.close(), "close");
    clearInterval(sweep);
  }
}
