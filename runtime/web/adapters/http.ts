import type { IncomingMessage, ServerResponse } from "node:http";
import type { ApplicationContext } from "../../application-context.js";
import { mount } from "../mount.js";
import { exchangeOf } from "../node-exchange.js";
import { expressSessionId } from "../session-ids.js";
import type { WebScopeOptions } from "../web-request.js";

/**
 * Wraps a `node:http` listener in the request and session scopes: `createServer(httpScopes(context, listener))`.
 * If the listener fails, the error goes to `onError` and the client gets a 500.
 */
export function httpScopes<Request extends object = IncomingMessage, Response extends object = ServerResponse>(
  context: ApplicationContext,
  listener: (request: Request, response: Response) => unknown,
  options: WebScopeOptions<Request> = {},
): (request: Request, response: Response) => void {
  const advice = "Give httpScopes a sessionId option, or run express-session first.";
  const partFor = mount(context, options, { id: expressSessionId, advice });
  return (request, response) => {
    const outgoing = response as ServerResponse;
    const exchange = exchangeOf(request as IncomingMessage, outgoing, (entered) => entered.enter(partFor(request)));
    void exchange.run(async () => {
      try {
        await listener(request, response);
      } catch (error) {
        if (!outgoing.headersSent) {
          for (const name of outgoing.getHeaderNames()) outgoing.removeHeader(name);
          outgoing.writeHead(500).end();
        } else if (!outgoing.writableEnded) {
          outgoing.destroy();
          exchange.hangUp();
          setImmediate(() => void exchange.end());
        }
        exchange.part.report(error);
      }
    });
  };
}
