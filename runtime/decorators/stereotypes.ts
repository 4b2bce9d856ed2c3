import type { TypeKey } from "../core/table.js";

/** Whether one annotation counts as another. As in Spring, `@Service` and its like are kinds of `@Component`. */
export function isAnnotatedAs(own: TypeKey, wanted: TypeKey): boolean {
  return (
    own === wanted ||
    (wanted === "weftly#Component" && /^weftly#(Service|Repository|Controller|Configuration)$/.test(own))
  );
}
