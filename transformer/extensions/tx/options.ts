// The arguments of the transaction decorators, in the form that the runtime's own rules check.
import { UNKNOWN } from "../../../runtime/tx/option-rules.js";
import type { AnnotationUse, Value } from "../../model/declarations.js";

export type Options = Readonly<Record<string, unknown>>;

/** What a lone string stands for. */
const SHORT_FORMS: Readonly<Record<string, string>> = {
  Transactional: "transactionManager",
  TransactionalEventListener: "phase",
};

/** A decorator's options, with `UNKNOWN` for each value that only run time can tell. */
export function optionsOf({ name, args: [argument] }: AnnotationUse): Options | typeof UNKNOWN {
  // The rules only ask whether a class is a function, and whether two are the same.
  const classes = new Map<string, () => void>();
  const read = (value: Value): unknown => {
    switch (value.kind) {
      case "constant":
        return value.value;
      case "array":
        return value.items.map(read).filter((item) => item !== UNKNOWN);
      case "object":
        return Object.fromEntries(value.entries.map(([key, inner]) => [key, read(inner)]));
      case "reference":
        if (!classes.has(value.key)) classes.set(value.key, () => {});
        return classes.get(value.key);
      default:
        return UNKNOWN;
    }
  };
  const options = argument && read(argument);
  if (typeof options === "string") return { [SHORT_FORMS[name] ?? "value"]: options };
  return (options ?? {}) as Options | typeof UNKNOWN;
}

/** The name of the manager that `@Transactional` asks for. */
export function managerNameOf(use: AnnotationUse): string | undefined | typeof UNKNOWN {
  const options = optionsOf(use);
  const name = options === UNKNOWN ? UNKNOWN : (options.transactionManager ?? options.value);
  return name === UNKNOWN || (typeof name === "string" && name !== "") ? name : undefined;
}
