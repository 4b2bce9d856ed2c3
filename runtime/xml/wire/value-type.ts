import { ANY, type TypeDescription } from "../descriptions.js";
import type { GivenValue } from "./wired.js";

function primitive(name: unknown): TypeDescription {
  if (name !== "string" && name !== "number" && name !== "boolean" && name !== "bigint") return ANY;
  return { kind: "scalar", key: name, text: name, shape: name };
}

function commonType(values: readonly GivenValue[]): TypeDescription {
  const [first = ANY, ...others] = values.map(typeOfValue);
  return others.every(({ key }) => key === first.key) ? first : ANY;
}

function generic(name: string, ...args: TypeDescription[]): Pick<TypeDescription, "key" | "text"> {
  return {
    key: `#${name}<${args.map(({ key }) => key)}>`,
    text: `${name}<${args.map(({ text }) => text).join(", ")}>`,
  };
}

/** The type of a `util:` bean, as far as its items agree. */
export function typeOfValue(value: GivenValue): TypeDescription {
  switch (value.kind) {
    case "constant":
      return primitive(typeof value.value);
    case "text":
      return primitive(value.shape);
    case "path":
      return value.type;
    case "list":
    case "set": {
      const element = commonType(value.items);
      const names =
        value.kind === "set" ? generic("Set", element) : { key: `${element.key}[]`, text: `${element.text}[]` };
      return { kind: value.kind, ...names, element };
    }
    case "map":
    case "record": {
      const keys = value.kind === "map" ? commonType(value.entries.map(([key]) => key)) : primitive("string");
      const element = commonType(value.entries.map(([, item]) => item));
      return { kind: value.kind, ...generic(value.kind === "map" ? "Map" : "Record", keys, element), keys, element };
    }
    default:
      return ANY;
  }
}
