import {
  listenerRules,
  optionProblems,
  retryRules,
  transactionalRules,
  UNKNOWN,
  type Rules,
} from "../../../../runtime/tx/option-rules.js";
import { enablersOf } from "../../../graph/applications.js";
import { optionsOf, type Options } from "../options.js";
import { orderGivenBy } from "../steps.js";
import type { Finding } from "../../../messages/finding.js";
import * as messages from "../messages.js";
import type { AnnotationUse } from "../../../model/declarations.js";
import { ownDecorations, type Decoration } from "../../../model/model.js";
import type { Application } from "../../../graph/graph.js";
import type { Rule } from "../../../check/rule.js";

const RULES = new Map<string, Rules>([
  ["Transactional", transactionalRules],
  ["Retryable", retryRules],
  ["TransactionalEventListener", listenerRules],
  ["EnableTransactionManagement", { order: (value) => (Number.isSafeInteger(value) ? undefined : "a whole number") }],
]);

const invalid = ({ at, name }: AnnotationUse, ...problems: string[]): Finding =>
  messages.invalidTransactionOptions({ at, decorator: name, problems });

/** These belong to a transaction that the method begins. `readOnly` is left out: Spring's users write it as a hint. */
function idleOptions({ at, name: decorator }: AnnotationUse, options: Options): Finding[] {
  const { propagation } = options;
  const joins = propagation === "MANDATORY" || propagation === "SUPPORTS";
  if (!joins && propagation !== "NEVER" && propagation !== "NOT_SUPPORTED") return [];
  const idle = (joins ? ["timeout"] : ["timeout", "isolation", "readOnly", "rollbackFor", "noRollbackFor"]).filter(
    (key) => ![undefined, false, -1, "DEFAULT"].includes(options[key] as never),
  );
  if (idle.length === 0) return [];
  const why = `cannot apply ${idle.join(" or ")}: with the propagation ${propagation}, it never begins a transaction`;
  return [messages.idleTransactionAnnotation({ at, decorator, why, fix: "Remove it, or change the propagation." })];
}

function checkOptions(use: AnnotationUse): Finding[] {
  const options = optionsOf(use);
  if (options === UNKNOWN) return [];
  const problems = optionProblems(options, RULES.get(use.name)!);
  return problems.length > 0 ? [invalid(use, ...problems)] : idleOptions(use, options);
}

/** Of two annotations of one kind in one place, only one could count. One that is written out replaces a composed one. */
function repeats(decorations: readonly Decoration[]): Finding[] {
  const seen = new Map<string, AnnotationUse>();
  return decorations.flatMap(({ use, owner, member, target }) => {
    const kind = use.name.replace("TransactionalEvent", "Event");
    const place = [owner, member, target, kind, !!use.via].join(" ");
    const first = seen.get(place);
    seen.set(place, use);
    if (!first || ![first, use].some(({ name }) => RULES.has(name))) return [];
    const isSame = first.name === use.name && JSON.stringify(optionsOf(first)) === JSON.stringify(optionsOf(use));
    return use.via && isSame ? [] : invalid(use, `there is already a @${first.name} here. Keep one.`);
  });
}

function conflictingOrders(application: Application): Finding[] {
  const [first, ...others] = enablersOf(application, "EnableTransactionManagement").filter(
    (use) => orderGivenBy(use) !== undefined,
  );
  return others
    .filter((use) => orderGivenBy(use) !== orderGivenBy(first!))
    .map((use) =>
      invalid(use, `${application.root.name} already gives transactions the order ${orderGivenBy(first!)}.`),
    );
}

/** The transaction decorators' options must make sense. The runtime checks those that the build cannot work out. */
export const transactionOptions: Rule = (model, { applications }) => [
  ...ownDecorations(model, ...RULES.keys()).flatMap(({ use }) => checkOptions(use)),
  ...repeats(ownDecorations(model, ...RULES.keys(), "EventListener")),
  ...applications.flatMap(conflictingOrders),
];
