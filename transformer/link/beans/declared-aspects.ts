// In Spring, `@Aspect` alone makes no bean. Here a scan finds such a class too, unless something else declares it.
import { knownTypeOf } from "../../graph/beans.js";
import type { Bean } from "../../graph/graph.js";
import { fits } from "../../model/fits.js";
import { stringOf, usesOf } from "../../model/values.js";
import type { Linker } from "../linker.js";
import { importedBy } from "./imports.js";

/** Whether a bean is an aspect that is there only because a scan found it, with no stereotype and no name of its own. */
function isOnlyScanned({ model, types }: Linker, bean: Bean, beans: readonly Bean[]): boolean {
  const marks = bean.origin.kind === "class" && !bean.template ? usesOf(bean, ...model.decorators.stereotypes) : [];
  const isBare = ({ name, args }: (typeof marks)[number]): boolean =>
    name === "Advisor" || (name === "Aspect" && !stringOf(args[0]));
  if (marks.length === 0 || !marks.every(isBare)) return false;
  const aspect = types.get(bean.exact!.key)!;
  return !beans.some(({ origin, exact }) => {
    if (origin.kind === "method") return origin.owner === bean;
    const holder = exact && types.get(exact.key);
    return holder && importedBy(types, holder).has(aspect);
  });
}

/** Whether a `@Bean` method or a bean file makes an object of the aspect's class. A method that takes one only passes it on. */
function declares({ types }: Linker, other: Bean, { type, exact }: Bean): boolean {
  const { origin } = other;
  if (other.template || other.abstract || origin.kind === "class" || origin.kind === "provided") return false;
  const isOfClass = [knownTypeOf(other), other.type].some((each) => each?.kind === "named" && each.key === exact!.key);
  const isPassedOn =
    origin.kind === "method" &&
    !origin.method.body?.constructs &&
    origin.method.parameters.some((parameter) => fits(types, type, parameter.type));
  return isOfClass && !isPassedOn;
}

/** Takes out the scanned copy of each aspect that is declared elsewhere, so that its advice does not run twice. */
export function dropScannedAspects(linker: Linker, beans: Bean[]): void {
  const copies = beans.filter(
    (bean) => isOnlyScanned(linker, bean, beans) && beans.some((other) => declares(linker, other, bean)),
  );
  for (const copy of copies) beans.splice(beans.indexOf(copy), 1);
}
