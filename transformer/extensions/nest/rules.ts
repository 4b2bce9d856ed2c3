import { forEachApplication } from "../../check/rule.js";
import type { NoBean } from "../../check/uses/verdict.js";
import type { Bean } from "../../graph/graph.js";
import type { Finding } from "../../messages/finding.js";
import type { TypeDeclaration } from "../../model/declarations.js";
import { fieldsOf } from "../../model/inherited.js";
import type { Model } from "../../model/model.js";
import { useOf } from "../../model/values.js";
import { isFromNest, nestUse, tokenDecoratorOf, type Modules } from "./classes.js";
import * as messages from "./messages.js";

/** Decorators that only a class which the context constructs can follow. */
const ON_MAKING = /^(\w*Scope|Lazy|DependsOn|Profile|Conditional\w*|Import\w*|ComponentScan|PropertySource)$/;

function checkComponent(model: Model, { constructed }: Modules, bean: Bean): Finding[] {
  const { types, decorators } = model;
  const type = types.text(bean.exact!);
  const stereotype = useOf(bean, ...decorators.stereotypes, "Application");
  const module = constructed.get(bean.exact!.key);
  const use = nestUse(model, bean, "Controller", "Module");
  const by = module ? `as ${module.name} lists it` : use && `for its @${use.name}`;
  const name = stereotype?.via?.name ?? stereotype?.name ?? "Import";
  const twice = by ? [messages.madeTwice({ at: stereotype?.at ?? bean.at, type, stereotype: name, by })] : [];
  return twice.concat(
    fieldsOf(types, bean.exact!).flatMap(({ member }) => {
      const token = tokenDecoratorOf(member);
      return token ? messages.tokenOnMember({ at: token.at, type, member: member.name, decorator: token.name }) : [];
    }),
  );
}

function checkProvider({ types }: Model, { annotations, type }: Bean): Finding[] {
  return annotations
    .filter(({ origin, name }) => origin === "weftly" && ON_MAKING.test(name))
    .map(({ at, name }) => messages.notForNest({ at, type: types.text(type), decorator: name }));
}

/** Each class is made by one container, and asks nothing of the other that only its maker could do. */
export const oneMaker = forEachApplication((model, { facts: { nest }, beans }) =>
  beans.flatMap((bean) => {
    if (bean.facts.nestParameters) return checkProvider(model, bean);
    return nest && bean.origin.kind === "class" && !bean.template ? checkComponent(model, nest, bean) : [];
  }),
);

/** A class of Nest's is a bean only of a root that `WeftlyModule` starts. */
export function whyNoBean({ types }: Model, { name, annotations }: TypeDeclaration): NoBean | undefined {
  if (!annotations.some((use) => isFromNest(types, use))) return undefined;
  const fix =
    'Import WeftlyModule.forRoot(Root) from "weftly/nest" in a Nest module, with a root that scans this folder.';
  return [`no application knows that Nest makes ${name}`, fix];
}
