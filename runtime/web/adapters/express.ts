import type { IncomingMessage, ServerResponse } from "node:http";
import { merged } from "../../core/merged.js";
import type { ApplicationContext } from "../../application-context.js";
import { mount } from "../mount.js";
import { exchangeOf } from "../node-exchange.js";
import { expressSessionId } from "../session-ids.js";
import type { WebScopeOptions } from "../web-request.js";

/** The request and session scopes as Express middleware: `app.use(expressScopes(context))`, after express-session. */
export function expressScopes<Request extends IncomingMessage = IncomingMessage>(
  context: ApplicationContext,
  options: WebScopeOptions<Request> = {},
): (request: IncomingMessage, response: ServerResponse, next: () => void) => void {
  const advice = "Add express-session before expressScopes, or give that a sessionId option.";
  const partFor = mount(context, options, { id: expressSessionId, advice });
  return (request, response, next) => {
    const base = (): string => `${(request as { baseUrl?: string }).baseUrl ?? ""}/`;
    const mountedAt = base();
    // A request that no route of a part answers goes on to the routes around it.
    const holds = (): boolean => base().startsWith(mountedAt);
    exchangeOf(request, response, (exchange) => {
      Object.assign(exchange.natives, { "express.Request": request, "express.Response": response });
      exchange.enter(merged(partFor(request as Request), { holds }));
    }).run(next);
  };
}
