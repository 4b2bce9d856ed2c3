// <util:constant> and <util:property-path>: values that are read from a class or a bean.
import type { TypeDescription } from "../descriptions.js";
import type { Text } from "../entries.js";
import { fail } from "../problem.js";
import { didYouMean } from "../suggestion.js";
import { typeOfTarget } from "./making.js";
import { beanNamed, classNamed, settled } from "./names.js";
import { followPath } from "./paths.js";
import type { Wiring, GivenValue } from "./wired.js";

export function staticField(around: Wiring, value: Text): { wired: GivenValue; type: TypeDescription } {
  const { at } = value;
  const [, className, name] =
    /^(.+)\.([^.]+)$/.exec(settled(around, value)) ?? fail("invalid", at, "Write the class, a dot and the field.");
  const named = around.classes.typeNamed(className!);
  if (named?.kind === "scalar" && typeof named.shape === "object" && "oneOf" in named.shape) {
    const { oneOf, names = [] } = named.shape;
    const member =
      oneOf[names.indexOf(name!)] ??
      fail("unknown-property", at, `${className} has no member '${name}'.`, didYouMean(name!, names));
    return { wired: { kind: "constant", value: member }, type: named };
  }
  const { key, statics } = classNamed(around, { text: className!, at });
  const fields = statics.fields.filter(({ closed }) => (closed ?? "read-only") === "read-only");
  const field = fields.find((each) => each.name === name);
  if (!field) {
    fail(
      "unknown-property",
      at,
      `${className} has no public static field '${name}'.`,
      didYouMean(
        name!,
        fields.map((each) => each.name),
      ),
    );
  }
  return {
    wired: { kind: "path", from: { kind: "class", key }, steps: [{ member: field.name }], type: field.type, at },
    type: field.type,
  };
}

export function propertyPath(around: Wiring, value: Text): { wired: GivenValue; type: TypeDescription } {
  const { at } = value;
  const [, bean, path] =
    /^([^.]+)\.(.+)$/.exec(settled(around, value)) ?? fail("invalid", at, "Write the bean, a dot and the property.");
  const target = beanNamed(around, { text: bean!, at });
  const start = typeOfTarget(around, target);
  const { steps, type } = followPath(around.classes, start, { text: path!, at }, "read");
  return { wired: { kind: "path", from: { kind: "bean", name: target.name, at }, steps, type, at }, type };
}
