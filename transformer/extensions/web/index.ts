// The request and session scopes, and the current request as something to inject.
import type { RequestPart } from "../../../runtime/web/dependencies.js";
import type { Extension } from "../../extension.js";
import type { Bean, Feature } from "../../graph/graph.js";
import { candidatesFor } from "../../link/injection/candidates.js";
import { plainValue } from "../../link/injection/injections.js";
import { providedBy, type InjectionKind } from "../../link/injection/kinds.js";
import { BEAN } from "../../model/decorators.js";
import { lowerings } from "./lower.js";

declare module "../../graph/graph.js" {
  interface SupplyKinds {
    "current-request": { part: RequestPart; name: string; isProvider: boolean };
  }
}

/** By the package that declares the type, and its name. */
const PARTS = new Map<string, RequestPart>([
  ["weftly WebRequest", "WebRequest"],
  ["weftly WebSession", "WebSession"],
  ["http IncomingMessage", "IncomingMessage"],
  ["http ServerResponse", "ServerResponse"],
  ["express Request", "express.Request"],
  ["express Response", "express.Response"],
  ["express-serve-static-core Request", "express.Request"],
  ["express-serve-static-core Response", "express.Response"],
  ["fastify FastifyRequest", "FastifyRequest"],
  ["fastify FastifyReply", "FastifyReply"],
  ["hono Context", "hono.Context"],
  [" Request", "Request"],
]);

/** A request or response type stands for the current one, unless the application has a bean of that type. */
const currentRequest: InjectionKind = (linker, slot) => {
  const { type } = slot;
  const provided = providedBy(type);
  const wanted = provided ?? type;
  const declaration = linker.types.of(wanted);
  if (!declaration || declaration.origin === "project") return undefined;
  const part = PARTS.get(`${declaration.module ?? ""} ${declaration.name}`);
  if (!part || candidatesFor(linker, wanted).length > 0) return undefined;
  const description = declaration.module === "weftly" ? "given by the container" : "from the current request";
  return plainValue(slot, { kind: "current-request", part, name: slot.name, isProvider: !!provided }, description);
};

const SCOPES: Feature = { kind: "exported", name: "webScopes", from: "weftly/web/internal" };

const hasWebScope = ({ scope }: Bean): boolean => scope === "request" || scope === "session";

export const web: Extension = {
  decorators: { RequestScope: { ...BEAN, scope: "request" }, SessionScope: { ...BEAN, scope: "session" } },
  link: {
    injections: [currentRequest],
    features: ({ application }) => (application.beans.some(hasWebScope) ? [SCOPES] : []),
  },
  lower: lowerings,
};
