import type { ApplicationContext } from "../application-context.js";
import { Exchange } from "../web/exchange.js";
import { mount } from "../web/mount.js";
import { endingAfter } from "../web/scoped-beans.js";

/** The request of a test context's `withRequest`. */
export interface TestRequest {
  /** `"GET"` by default. */
  method?: string;
  /** `"/"` by default. */
  url?: string;
  headers?: Readonly<Record<string, string | string[] | undefined>>;
  /** Requests with the same id share session-scoped beans. By default, all of a context's do. */
  sessionId?: string;
}

export function inRequest<T>(
  context: ApplicationContext,
  request: TestRequest,
  work: () => T | PromiseLike<T>,
): Promise<T> {
  const { method = "GET", url = "/", sessionId = "test" } = request;
  const headers = Object.entries(request.headers ?? {}).map(([name, value]) => [name.toLowerCase(), value]);
  const exchange = new Exchange({ method, url, headers: Object.fromEntries(headers) });
  exchange.enter(mount(context, {}, { id: () => sessionId, advice: "Give withRequest() a sessionId." })(request));
  return exchange.run(() => endingAfter(work, (report) => exchange.end(report)));
}
