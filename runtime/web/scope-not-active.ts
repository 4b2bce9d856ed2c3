import { BeansError } from "../core/errors.js";

/** Something was used outside its request, session or job. For a bean, it is the `cause` of an error that names it. */
export class ScopeNotActiveError extends BeansError {
  override name = "ScopeNotActiveError";
}
