import type { Rewriter } from "../../link/calls/rewrites.js";
import { hasIdentity } from "../../model/fits.js";
import { keyOf } from "../../model/type-index.js";
import { typeNamed } from "../../model/types.js";
import { referencesOf } from "../../model/values.js";
import * as messages from "./messages.js";

/** Tells `fake` the key of the type that it stands for. */
export const fakeType: Rewriter =
  ({ report }) =>
  (call) => {
    if (call.name !== "fake") return undefined;
    const selectors = call.args.slice(0, -1);
    const isName = ({ type }: (typeof selectors)[number]): boolean => type.kind === "primitive";
    const index = selectors.findIndex((selector) => !isName(selector));
    const [wanted] = call.typeArguments;
    if (wanted && wanted.kind !== "parameter") {
      // A primitive or a function type picks out no bean, so the name must do that alone.
      if (!hasIdentity(wanted) && selectors.some(isName)) return undefined;
      return { call, prepend: { kind: "type-token", type: keyOf(wanted) }, wanted };
    }
    if (index >= 0) {
      const [key] = referencesOf(selectors[index]!.value);
      return key ? { call, token: { index, type: key }, wanted: typeNamed(key) } : undefined;
    }
    // A generic function can still pass a name on.
    if (!wanted || selectors.length === 0) report(messages.untypedFake({ at: call.at, parameter: wanted?.name }));
    return undefined;
  };
