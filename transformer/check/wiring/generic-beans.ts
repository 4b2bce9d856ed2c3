// A generic bean is made once, with no type arguments, and then serves whichever are asked for.
import { visibleBeans } from "../../graph/applications.js";
import { injectionsOf } from "../../graph/beans.js";
import type { Application, Bean, Injection } from "../../graph/graph.js";
import { possibleTargetsOf } from "../../graph/targets.js";
import type { Finding } from "../../messages/finding.js";
import * as messages from "../../messages/generics.js";
import { fits, sourceOf, targetOf } from "../../model/fits.js";
import type { Place } from "../../model/place.js";
import { keyOf, substitute, type TypeIndex } from "../../model/type-index.js";
import type { TypeRef } from "../../model/types.js";
import { forEachApplication } from "../rule.js";

/** One place that asks for a generic bean, and what it takes the bean's type parameters to be. */
interface Use {
  readonly at: Place;
  readonly wanted: TypeRef;
  readonly bindings: Map<string, TypeRef>;
}

const partsOf = (type: TypeRef): readonly TypeRef[] =>
  type.kind === "named" ? type.args : type.kind === "array" ? [type.element] : "members" in type ? type.members : [];

const isOpen = (type: TypeRef): boolean => type.kind === "parameter" || partsOf(type).some(isOpen);

const typeOf = (bean: Bean): TypeRef => bean.product ?? bean.type;

function bindingsOf(types: TypeIndex, bean: Bean, wanted: TypeRef): Use["bindings"] {
  const bindings: Use["bindings"] = new Map();
  const match = (have: TypeRef, asked: TypeRef | undefined): void => {
    // `any` and `unknown` claim nothing.
    if (!asked || (asked.kind === "primitive" && /^(any|unknown)$/.test(asked.name))) return;
    if (have.kind !== "parameter") partsOf(have).forEach((part, index) => match(part, partsOf(asked)[index]));
    else if (!isOpen(asked)) bindings.set(have.name, asked);
  };
  const type = typeOf(bean);
  const declared = type.kind === "named" ? types.ancestors(type) : [];
  const follow = (asked: TypeRef, depth: number): void => {
    const have = asked.kind === "named" && declared.find(({ key }) => key === asked.key);
    if (have) return match(have, asked);
    const meant = "members" in asked ? asked.members : [sourceOf(types, asked) ?? targetOf(types, asked)];
    // Aliases can refer to themselves.
    for (const each of depth < 8 ? meant : []) if (each) follow(each, depth + 1);
  };
  follow(wanted, 0);
  return bindings;
}

/** The beans, other than its owner, that an injection may get. */
const receivedBy = (owner: Bean, injection: Injection): Bean[] =>
  possibleTargetsOf(injection).filter((bean) => bean !== owner);

/** What another generic bean asks for depends on how that one is used. `path` holds those being followed. */
function usesOf(types: TypeIndex, application: Application, generic: Bean, path: readonly Bean[] = []): Use[] {
  const injected = visibleBeans(application).flatMap((owner) =>
    injectionsOf(owner)
      .filter((each) => each.candidates.includes(generic) && receivedBy(owner, each).includes(generic))
      .flatMap(({ at, wanted }) => {
        if (!isOpen(wanted) || !isOpen(typeOf(owner)) || path.includes(owner)) return { at, wanted };
        const outer = usesOf(types, application, owner, [...path, generic]);
        return outer.map((use) => ({ at: use.at, wanted: substitute(wanted, use.bindings) }));
      }),
  );
  const lookedUp = application.lookups.flatMap((lookup) => {
    const { at, root = application.root.key } = lookup.call;
    const gets = lookup.kind === "one" && root === application.root.key && possibleTargetsOf(lookup).includes(generic);
    return gets && lookup.type ? { at, wanted: lookup.type } : [];
  });
  return [...injected, ...lookedUp].map(({ at, wanted }) => ({
    at,
    wanted,
    bindings: bindingsOf(types, generic, wanted),
  }));
}

/** The bean's own dependencies were chosen for no type argument, so they may be of another than this use asks for. */
function wrongDependencies(types: TypeIndex, bean: Bean, { at, wanted, bindings }: Use): Finding[] {
  return injectionsOf(bean).flatMap((injection) => {
    if (!isOpen(injection.wanted)) return [];
    const needed = substitute(injection.wanted, bindings);
    const got = receivedBy(bean, injection).find(
      (each) => fits(types, typeOf(each), injection.wanted) && !fits(types, typeOf(each), needed),
    );
    if (!got) return [];
    return messages.genericDependency({
      at,
      bean: bean.name,
      wanted: types.text(wanted),
      slot: injection.name,
      needed: types.text(needed),
      got: `'${got.name}', a ${types.text(typeOf(got))}`,
      where: injection.at,
    });
  });
}

/** What one holder puts into a shared bean, another could take out as something else. */
function sharedUses(types: TypeIndex, bean: Bean, uses: readonly Use[]): Finding[] {
  const type = typeOf(bean);
  if (bean.scope === "prototype" || type.kind !== "named") return [];
  const parameters = types.get(type.key)?.typeParameters ?? [];
  return type.args
    .flatMap((arg, index) => {
      if (arg.kind !== "parameter" || parameters[index]?.variance === "contravariant") return [];
      const [first, ...others] = uses.filter(({ bindings }) => bindings.has(arg.name));
      const keyIn = ({ bindings }: Use): string => keyOf(bindings.get(arg.name)!);
      const other = others.find((use) => keyIn(use) !== keyIn(first!));
      if (!other) return [];
      const [wanted, before] = [types.text(other.wanted), types.text(first!.wanted)];
      return messages.sharedGeneric({ at: other.at, bean: bean.name, wanted, before, where: first!.at });
    })
    .slice(0, 1);
}

export const genericBeans = forEachApplication(({ types }, application) =>
  visibleBeans(application)
    .filter((bean) => isOpen(typeOf(bean)))
    .flatMap((bean) => {
      const uses = usesOf(types, application, bean);
      return [...uses.flatMap((use) => wrongDependencies(types, bean, use)), ...sharedUses(types, bean, uses)];
    }),
);
