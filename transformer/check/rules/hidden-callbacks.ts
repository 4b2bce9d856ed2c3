import type { Bean } from "../../graph/graph.js";
import * as messages from "../../messages/no-effect.js";
import { fieldsOf, methodsOf } from "../../model/inherited.js";
import type { Construction, Model } from "../../model/model.js";
import { typeNamed, type NamedType } from "../../model/types.js";
import { useOf } from "../../model/values.js";
import type { Rule } from "../rule.js";

const ROLES = /^weftly#(\w+Aware|\w+PostProcessor|\w*Lifecycle|\w*Initializing\w+|DisposableBean|ApplicationListener)$/;

/** What the container would do for a `type`, and does not do for a `declared`. */
function needOf({ types, decorators }: Model, type: NamedType, declared: NamedType): string | undefined {
  const isHidden = ({ key }: NamedType): boolean => !types.isSubtype(declared.key, key);
  const role = types.ancestors(type).find((each) => ROLES.test(each.key) && isHidden(each));
  if (role) return `'implements ${role.key.slice("weftly#".length)}'`;
  const uses = [...fieldsOf(types, type), ...methodsOf(types, type)]
    .filter(({ declaring }) => isHidden(declaring))
    .flatMap(
      ({ member }) =>
        useOf(member, "PostConstruct", "PreDestroy", ...decorators.listeners, ...decorators.injectors) ?? [],
    );
  return uses[0] && `@${uses[0].name}`;
}

/** The container calls and injects what a factory's type declares, whichever class the factory picks. */
export const hiddenCallbacks: Rule = (model, { beans, testFiles }) => {
  const { files, types } = model;
  const unsure = beans.filter(({ origin, exact, type }) => origin.kind === "method" && !exact && type.kind === "named");
  if (unsure.length === 0) return [];
  const outsideFactories = files
    .filter(({ path }) => !testFiles.has(path))
    .flatMap(({ constructions }) => constructions.filter(({ inFactory }) => !inFactory));
  const madeBy = ({ origin, at }: Bean): readonly Omit<Construction, "inFactory">[] => {
    const body = origin.kind === "method" ? origin.method.body : undefined;
    const own = (body?.mayConstruct ?? []).map((key) => ({ class: key, at }));
    return body?.delegates ? [...own, ...outsideFactories] : own;
  };
  return unsure.flatMap((bean) => {
    const declared = bean.type as NamedType;
    for (const { class: key, at: where } of madeBy(bean)) {
      const type = typeNamed(key);
      const need = types.isSubtype(key, declared.key) && needOf(model, type, declared);
      if (!need) continue;
      const names = { bean: bean.name, declared: types.text(declared), type: types.text(type) };
      return messages.hiddenCallback({ at: bean.at, ...names, need, where });
    }
    return [];
  });
};
