import type { IncomingMessage, ServerResponse } from "node:http";
import type { ApplicationContext } from "../../application-context.js";
import { mount } from "../mount.js";
import { exchangeOf, knownExchange } from "../node-exchange.js";
import { fastifySessionId } from "../session-ids.js";
import type { WebScopeOptions } from "../web-request.js";

interface Wrapper {
  readonly raw: object;
}

type Done = () => void;

/** The request and session scopes as a Fastify plugin: `app.register(fastifyScopes(context))`. */
export function fastifyScopes<Request extends Wrapper = { readonly raw: IncomingMessage }>(
  context: ApplicationContext,
  options: WebScopeOptions<Request> = {},
): (app: object) => Promise<void> {
  const advice = "Register @fastify/session, or give fastifyScopes a sessionId option.";
  const partFor = mount(context, options, { id: fastifySessionId, advice });

  function enter(request: Request, reply: Wrapper, done: Done): void {
    exchangeOf(request.raw as IncomingMessage, reply.raw as ServerResponse, (exchange) => {
      Object.assign(exchange.natives, { FastifyRequest: request, FastifyReply: reply });
      exchange.enter(partFor(request));
    }).run(done);
  }

  // A hook or parser that calls back from a shared connection goes on in no request's scope, or in another's.
  function resume(request: Request, reply: Wrapper, done: Done): void {
    const exchange = knownExchange(request.raw);
    // An earlier hook that calls `callNotFound()` skips the other `onRequest` hooks, but not these.
    if (!exchange) return enter(request, reply, done);
    exchange.keepSessionAlive();
    exchange.run(done);
  }

  const plugin = async (app: object): Promise<void> => {
    const hooks = app as { addHook(name: string, hook: typeof enter): void };
    hooks.addHook("onRequest", enter);
    hooks.addHook("preValidation", resume);
    hooks.addHook("preHandler", resume);
  };
  // The hooks belong to the instance that registers the plugin, not to a new one inside it.
  return Object.assign(plugin, { [Symbol.for("skip-override")]: true, [Symbol.for("fastify.display-name")]: "weftly" });
}
