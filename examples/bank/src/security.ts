import { randomUUID } from "node:crypto";
import { annotation, Aspect, Before, Component, Order, RequestScope, type AttributesOf } from "weftly";
import type { WebRequest } from "weftly/web";
import { Refusal } from "./refusal.js";

/** Who is asking. The bank trusts these headers, as a service does behind a gateway that has checked them. */
@Component()
@RequestScope()
export class Caller {
  readonly name: string;
  readonly role: string | undefined;
  readonly requestId: string;

  constructor(request: WebRequest) {
    this.name = request.header("x-user") ?? "anonymous";
    this.role = request.header("x-role");
    this.requestId = request.header("x-request-id") ?? randomUUID();
  }
}

/** Only callers with one of these roles may call the method. */
export const Secured = annotation<{ roles: readonly ("customer" | "teller")[] }>();

@Aspect()
@Order(2)
export class Security {
  // A singleton: each use of `caller` reaches the current request's.
  constructor(private readonly caller: Caller) {}

  @Before("@annotation(secured)")
  check(secured: AttributesOf<typeof Secured>): void {
    if (secured.roles.some((role) => role === this.caller.role)) return;
    throw new Refusal(403, `Only a ${secured.roles.join(" or ")} may do that.`);
  }
}
