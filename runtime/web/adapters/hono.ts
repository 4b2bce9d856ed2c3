import type { IncomingMessage, ServerResponse } from "node:http";
import type { UnderlyingSource } from "node:stream/web";
import type { ApplicationContext } from "../../application-context.js";
import { Exchange } from "../exchange.js";
import { mount } from "../mount.js";
import { exchangeOf } from "../node-exchange.js";
import { honoSessionId } from "../session-ids.js";
import type { WebScopeOptions } from "../web-request.js";

/** What the adapter uses of Hono's `Context`. */
interface HonoContext {
  readonly req: { readonly raw: Request; header(name: string): string | undefined };
  readonly env: unknown;
  readonly finalized: boolean;
  get res(): Response;
  set res(response: Response | undefined);
  get(key: never): unknown;
}

const exchanges = new WeakMap<object, Exchange>();

/** The server reads a body after the handler has returned, so its `pull` would run outside the request. */
function readWithin(exchange: Exchange, body: ReadableStream, ended: (hungUp: boolean) => unknown): ReadableStream {
  const reader = body.getReader();
  const source: UnderlyingSource = {
    async pull(controller) {
      const { done, value } = await exchange
        .run(() => reader.read())
        .catch(async (error: unknown) => {
          await ended(false);
          throw error;
        });
      if (!done) return controller.enqueue(value);
      await ended(false);
      controller.close();
    },
    async cancel(reason) {
      try {
        await exchange.run(() => reader.cancel(reason));
      } finally {
        await ended(true);
      }
    },
  };
  return new ReadableStream(source, { highWaterMark: 0 });
}

/** Where there is no Node response to watch, as under `app.request()`, the request ends with its body. */
function fetchExchange(request: Request, enter: (exchange: Exchange) => void): Exchange {
  const { pathname, search } = new URL(request.url);
  const headers = Object.fromEntries(request.headers);
  const exchange = new Exchange({ method: request.method, url: pathname + search, headers });
  enter(exchange);
  if (request.signal.aborted) exchange.hangUp();
  else request.signal.addEventListener("abort", () => exchange.hangUp(), { once: true });
  return exchange;
}

/** The request and session scopes as Hono middleware: `app.use(honoScopes(context))`, after the session's. */
export function honoScopes<Context extends HonoContext = HonoContext>(
  context: ApplicationContext,
  options: WebScopeOptions<Context> = {},
): (c: HonoContext, next: () => Promise<void>) => Promise<void> {
  const advice = "Add the middleware of hono-sessions before honoScopes, or give that a sessionId option.";
  const partFor = mount(context, options, { id: honoSessionId, advice });
  return async (c, next) => {
    const enter = (exchange: Exchange): void => {
      Object.assign(exchange.natives, { "hono.Context": c, Request: c.req.raw });
      exchange.enter(partFor(c as Context));
    };
    const outer = exchanges.get(c);
    if (outer) return (enter(outer), outer.run(next));

    const { incoming, outgoing } = (c.env ?? {}) as { incoming?: IncomingMessage; outgoing?: ServerResponse };
    const onNode = incoming && outgoing;
    const exchange = onNode ? exchangeOf(incoming, outgoing, enter) : fetchExchange(c.req.raw, enter);
    // Node's response tells when it is sent, unless the client is gone: then Hono's server never ends it.
    const ended = (hungUp: boolean): unknown => {
      if (hungUp) exchange.hangUp();
      return (!onNode || exchange.signal.aborted) && exchange.end();
    };
    exchanges.set(c, exchange);
    let body: ReadableStream | null = null;
    try {
      await exchange.run(next);
      // Hono drops the body of an answer to HEAD without reading it, and nobody reads one after a hang-up.
      if (c.finalized && c.req.raw.method !== "HEAD" && !exchange.signal.aborted) body = c.res.body;
      if (body) c.res = new Response(readWithin(exchange, body, ended), c.res);
    } finally {
      if (body) exchange.signal.addEventListener("abort", () => void exchange.end());
      else await ended(false);
    }
  };
}
