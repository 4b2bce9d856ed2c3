// Ties an exchange to Node's request and response, which every framework on Node is built on.
import type { EventEmitter } from "node:events";
import type { IncomingMessage, ServerResponse } from "node:http";
import type { Readable } from "node:stream";
import { oncePer } from "../core/maps.js";
import { Exchange } from "./exchange.js";

const exchanges = new WeakMap<object, Exchange>();

/** Pipelined requests wait on one socket, and those behind the first are not told when it closes. */
const waitingOn = oncePer((socket: EventEmitter) => {
  const open = new Set<() => void>();
  socket.once("close", () => open.forEach((hungUp) => hungUp()));
  return open;
});

/** Events come from the socket's own async context, so listeners such as a body parser's would lose the request. */
function emitWithin(exchange: Exchange, emitter: EventEmitter): void {
  const emit = emitter.emit;
  emitter.emit = (...args: Parameters<typeof emit>) => exchange.run(() => emit.apply(emitter, args));
}

function endWithResponse(exchange: Exchange, request: IncomingMessage, response: ServerResponse): void {
  const { socket } = request;
  let state: "open" | "finished" | "hung up" = response.writableFinished ? "finished" : "open";

  // The code that follows `end()` in the same turn can still use the beans, as it can when the client is there.
  const handlerDone = (): void => void (state === "hung up" && setImmediate(() => void exchange.end()));
  // A response whose client is gone emits no more events, so the handler's own call has to be watched.
  const { end } = response;
  response.end = ((...args: Parameters<typeof end>) => (handlerDone(), end.apply(response, args))) as typeof end;

  const onClose = (): void => {
    queue?.delete(onClose);
    // After the other listeners, which may still use the request's beans.
    if (state === "finished") queueMicrotask(() => void exchange.end());
    if (state !== "open") return;
    state = "hung up";
    // `pipeline()` and Fastify do not end such a response. They close the stream that was being sent.
    response.on("unpipe", (source: Readable) => source.once("close", handlerDone));
    if (response.writableEnded) handlerDone();
    exchange.hangUp();
  };
  const isGone = response.destroyed || socket?.destroyed;
  const queue = !isGone && response.socket === null && socket ? waitingOn(socket).add(onClose) : undefined;
  if (isGone) return onClose();
  response.once("finish", () => state === "open" && response.writableEnded && (state = "finished"));
  response.once("close", onClose);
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
