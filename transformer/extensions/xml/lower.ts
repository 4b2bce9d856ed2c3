import {
  writeMaking,
  writeOverride,
  writeProperty,
  writeValue,
  type Export,
  type RowWriter,
} from "../../../runtime/xml/rows.js";
import type { BeanFacts, Condition } from "../../graph/graph.js";
import {
  call,
  classCode,
  CONTAINER,
  entriesCode,
  NEXT,
  oneLineCode,
  runtime,
  some,
  type Code,
  type CodeObject,
} from "../../lower/code.js";
import type { Lowering, Lowerings } from "../../lower/lowerings.js";
import { rootLocationCode } from "../config/lower.js";
import { transactionCall } from "../tx/lower.js";
import type { Override } from "./kinds.js";

/** An export of the part of `weftly/xml` that tables use, which has no parser. */
const xml = (name: Export): Code => runtime(name, "weftly/xml/internal");

const proxy = (name: string): Code => runtime(name, "weftly/proxy/internal");

const xmlCall = (name: Export, ...args: Code[]): Code => call(xml(name), ...args);

/** Plain data whose keys are all ours. */
const dataCode = (data: unknown): Code => data as Code;

const oneLine = (data: unknown): Code => oneLineCode(dataCode(data));

const printer: RowWriter<Code> = {
  exported: xml,
  call: (name, ...args) => xmlCall(name, ...args.map(dataCode)),
  constant: (value) => call("constant", dataCode(value)),
  class: classCode,
  record: entriesCode,
};

const overrideCode = ({ wired, bean }: Override, lower: Lowering): Code => writeOverride(wired, lower.supply(bean));

function stepUnder(conditions: readonly Condition[] = [], lower: Lowering, step: Code, ...args: Code[]): Code {
  return conditions.length > 0 ? xmlCall("stepIf", lower.guards(conditions), step, ...args) : call(step, ...args);
}

function carrierCode({ standsFor, adapts }: BeanFacts["carrier"]): CodeObject {
  const nothing = {
    type: undefined,
    types: undefined,
    properties: undefined,
    init: undefined,
    destroy: undefined,
    listeners: undefined,
  };
  if (adapts) return { ...nothing, bare: true, supplier: { get: proxy("interceptorOf") }, args: [{ bean: standsFor }] };
  if (standsFor !== undefined) return { ...nothing, standsFor };
  // Introductions need no bean, so anything that is there will do.
  return { ...nothing, bare: true, supplier: xml("asGiven"), args: [call("constant", true)] };
}

export const lowerings: Lowerings = {
  supplies: {
    "xml-value": ({ value }) => writeValue(printer, value),
    "xml-or-instance": ({ of, class: key }, lower) => ({ ...(lower.supply(of) as CodeObject), class: classCode(key) }),
    "xml-named-or": ({ name, isQualifier, of }, lower) => xmlCall("namedOr", name, isQualifier, lower.supply(of)),
  },
  assignments: {
    "xml-property": ({ property, value }, lower) => writeProperty(printer, property, lower.supply(value)),
    "xml-override": ({ override }, lower) => xmlCall("overridingMethod", overrideCode(override, lower)),
  },
  steps: {
    "xml-transaction": ({ transaction, conditions }, lower) =>
      stepUnder(conditions, lower, ...transactionCall(transaction, lower)),
    "xml-expose": ({ conditions }, lower) => stepUnder(conditions, lower, proxy("exposing"), CONTAINER, NEXT),
    "xml-override": ({ override }, lower) => xmlCall("overridingLink", CONTAINER, overrideCode(override, lower)),
  },
  features: {
    "xml-alias": ({ name, alias, conditions }, lower) => xmlCall("alias", name, alias, lower.guards(conditions)),
    "xml-refusal": ({ problem, conditions }, lower) => xmlCall("refuse", lower.guards(conditions), problem),
    "xml-files": ({ rootFile, placeholders }, lower) =>
      call(
        runtime("files", "weftly/xml/internal/files"),
        rootLocationCode(lower.model, rootFile),
        placeholders.map(({ files, conditions }) => dataCode({ ...files, when: lower.guards(conditions) })),
      ),
  },
  arguments: {
    "xml-offer": ({ file, offer: { shared, data } }, { model }) => ({
      location: rootLocationCode(model, file),
      shared: shared.map(oneLine),
      data: oneLine(data),
    }),
  },
  row: ({ facts: { wired, ownAliases, carrier, offered } }) => ({
    ...(wired && { dependsOn: some(wired.dependsOn), ...(writeMaking(printer, wired) as CodeObject) }),
    ...(ownAliases && { aliases: some(ownAliases) }),
    ...(carrier && carrierCode(carrier)),
    ...offered,
  }),
};
