// What every adapter does when it is set up.
import { ApplicationContext } from "../application-context.js";
import { addFeature } from "../context/context.js";
import { oncePer } from "../core/maps.js";
import { nearest } from "../text/nearest.js";
import type { Part } from "./exchange.js";
import { closeWithParent, registerWebScopes } from "./feature.js";
import { Sessions } from "./sessions.js";
import type { WebScopeOptions } from "./web-request.js";

/** How a framework's session middleware is asked. */
export interface SessionSource<Request> {
  readonly id: (request: Request, starting: boolean) => string | undefined;
  readonly advice: string;
}

const OPTIONS = ["sessionId", "sessionTimeout", "maxSessions", "hangUpTimeout", "onError"];

// A session keeps this, so it must not be a closure that holds a request.
const print = (error: unknown): void => console.error(error);

const sessionsOf = oncePer((context: ApplicationContext): Sessions => {
  if (context.parent) return sessionsOf(context.parent);
  const sessions = new Sessions();
  addFeature(context, (container) => container.on("closed", () => sessions.clear()));
  return sessions;
});

/** Prepares a context for serving. The result describes it to each request that enters. */
export function mount<Request>(
  context: ApplicationContext,
  options: WebScopeOptions<Request>,
  source: SessionSource<Request>,
): (request: Request) => Part {
  if (!(context instanceof ApplicationContext)) {
    throw new TypeError("The first argument must be a context. Await createContext(), and pass what it gives.");
  }
  const unknown = Object.keys(options).find((name) => !OPTIONS.includes(name));
  if (unknown)
    throw new TypeError(`There is no option '${unknown}'. Use ${nearest(unknown, OPTIONS) ?? OPTIONS.join(", ")}.`);
  const { sessionId, onError, hangUpTimeout } = options;
  if (
    hangUpTimeout !== undefined &&
    !(typeof hangUpTimeout === "number" && hangUpTimeout >= 0 && hangUpTimeout < 2 ** 31)
  ) {
    throw new RangeError(`hangUpTimeout must be a number of milliseconds from 0 to 2^31, not ${hangUpTimeout}.`);
  }
  const sessions = sessionsOf(context);
  sessions.limit(options);
  registerWebScopes(context);
  closeWithParent(context);
  return (request) => ({
    context,
    sessions,
    sessionId: (starting) => source.id(request, starting),
    sessionAdvice: source.advice,
    report: print,
    hangUpTimeout: 60_000,
    chosen: {
      ...(sessionId && { sessionId: () => sessionId(request), sessionAdvice: "The sessionId option gave no id." }),
      ...(onError && { report: onError }),
      ...(hangUpTimeout !== undefined && { hangUpTimeout }),
    },
  });
}
