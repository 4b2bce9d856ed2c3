// The current request as something to inject, and the feature that gives an application the web scopes.
import type { RequestPart } from "../../../runtime/web/dependencies.js";
import { call, runtime } from "../../lower/code.js";
import type { FeatureSource } from "../../link/features.js";
import { candidatesFor } from "../../link/injection/candidates.js";
import { otherValue, type InjectionKind } from "../../link/injection/kinds.js";

const MODULE = "weftly/web/internal";
const PROVIDERS = ["weftly#ObjectProvider", "weftly#ObjectFactory"];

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
export const currentRequest: InjectionKind = (linker, slot) => {
  const { type } = slot;
  const provided = type.kind === "named" && PROVIDERS.includes(type.key) ? type.args[0] : undefined;
  const wanted = provided ?? type;
  const declaration = wanted.kind === "named" ? linker.types.get(wanted.key) : undefined;
  if (!declaration || declaration.origin === "project") return undefined;
  const part = PARTS.get(`${declaration.module ?? ""} ${declaration.name}`);
  if (!part || candidatesFor(linker.types, linker.application, wanted).length > 0) return undefined;
  return otherValue(slot, call(runtime(provided ? "requestProvider" : "fromRequest", MODULE), part, slot.name));
};

export const webFeature: FeatureSource = ({ application }) =>
  application.beans.some(({ scope }) => scope === "request" || scope === "session")
    ? [runtime("webScopes", MODULE)]
    : [];
