// Ties an exchange to Node's request and response, which every framework on Node is built on.
import type { EventEmitter } from "node:events";
import type { IncomingMessage, ServerResponse } from "node:http";
import { Exchange } from "./exchange.js";

const exchanges = new WeakMap<object, Exchange>();
/** Pipelined requests wait on one socket, and those behind the first are not told when it closes. */
const waiting = new WeakMap<object, Set<Exchange>>();

/** Events come from the socket's own async context, so listeners such as a body parser's would lose the request. */
function emitWithin(exchange: Exchange, emitter: EventEmitter): void {
  const emit = emitter.emit;
  emitter.emit = (...args: Parameters<typeof emit>) => exchange.run(() => emit.apply(emitter, args));
}

function waitingOn(socket: EventEmitter): Set<Exchange> {
  const known = waiting.get(socket);
  if (known) return known;
  const open = new Set<Exchange>();
  waiting.set(socket, open);
  socket.once("close", () => open.forEach((exchange) => void exchange.end(true)));
  return open;
}

function endWithResponse(exchange: Exchange, request: IncomingMessage, response: ServerResponse): void {
  const { socket } = request;
  if (response.destroyed || socket?.destroyed) return void exchange.end(!response.writableFinished);
  const queue = response.socket === null && socket ? waitingOn(socket).add(exchange) : undefined;
  let finished = false;
  response.once("finish", () => (finished = response.writableEnded));
  response.once("close", () => {
    queue?.delete(exchange);
    // After the other listeners, which may still use the request's beans.
    queueMicrotask(() => void exchange.end(!finished));
  });
}

/** The exchange of a request. `enter` must add a part to it. */
export function exchangeOf(
  request: IncomingMessage,
  response: ServerResponse,
  enter: (exchange: Exchange) => void,
): Exchange {
  let exchange = exchanges.get(request);
  if (exchange) return (enter(exchange), exchange);
  const {
    method = "GET",
    headers,
    url = "/",
    originalUrl = url,
  } = request as IncomingMessage & { originalUrl?: string };
  exchanges.set(request, (exchange = new Exchange({ method, url: originalUrl, headers })));
  Object.assign(exchange.natives, { IncomingMessage: request, ServerResponse: response });
  enter(exchange);
  emitWithin(exchange, request);
  emitWithin(exchange, response);
  endWithResponse(exchange, request, response);
  return exchange;
}

export function knownExchange(request: object): Exchange | undefined {
  return exchanges.get(request);
}
