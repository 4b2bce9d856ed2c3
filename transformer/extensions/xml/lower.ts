import { withClasses } from "../../../runtime/xml/wire/text.js";
import type { WiredBean } from "../../../runtime/xml/wire/wired.js";
import type { BeanFacts } from "../../graph/graph.js";
import {
  call,
  classCode,
  CONTAINER,
  entriesCode,
  runtime,
  some,
  type Code,
  type CodeObject,
} from "../../lower/code.js";
import type { Lowering, Lowerings } from "../../lower/lowerings.js";
import { placeText } from "../../model/place.js";
import { rootLocationCode } from "../config/lower.js";
import { transactionCall } from "../tx/lower.js";
import type { Override } from "./kinds.js";

/** An export of the part of `weftly/xml` that tables use, which has no parser. */
const xml = (name: string): Code => runtime(name, "weftly/xml/internal");

const xmlCall = (name: string, ...args: Code[]): Code => call(xml(name), ...args);

/** Plain data whose keys are all ours. */
const dataCode = (data: unknown): Code => data as Code;

function overrideCode({ method, bean, async, replaced }: Override, lower: Lowering): Code {
  return { method, bean: lower.supply(bean), async: async || undefined, replaced };
}

function makingCode({ making }: WiredBean): CodeObject {
  switch (making.kind) {
    case "abstract":
      return {};
    case "value":
      return { supplier: xml("asGiven") };
    case "new":
      return { type: classCode(making.class) };
    case "static":
      return { factory: { type: classCode(making.class), method: making.method, async: making.async || undefined } };
    case "method":
      return { factory: { bean: making.bean, method: making.method, async: making.async || undefined } };
  }
}

function wiredCode(wired: WiredBean): CodeObject {
  const { dependsOn, meta } = wired;
  return { ...makingCode(wired), dependsOn: some(dependsOn), attributes: some(meta) && entriesCode(meta) };
}

function carrierCode({ standsFor }: BeanFacts["carrier"]): CodeObject {
  const nothing = {
    type: undefined,
    types: undefined,
    properties: undefined,
    init: undefined,
    destroy: undefined,
    listeners: undefined,
  };
  if (standsFor !== undefined) return { ...nothing, standsFor };
  // Introductions need no bean, so anything that is there will do.
  return { ...nothing, bare: true, supplier: xml("asGiven"), args: [call("constant", true)] };
}

export const lowerings: Lowerings = {
  supplies: {
    "xml-text": ({ text, shape, open, at }) =>
      xmlCall(open ? "expanded" : "converted", text, dataCode(withClasses(shape, classCode)), placeText(at)),
    "xml-class": (value) => call("constant", classCode(value.class)),
    "xml-parent-bean": ({ name, at }) => xmlCall("parentBean", name, placeText(at)),
    "xml-open-bean": ({ text, nameOnly, type, at }) =>
      xmlCall(nameOnly ? "nameOfBean" : "beanNamedBy", text, placeText(at), type),
    "xml-items": ({ form, items }, lower) => xmlCall(`${form}Of`, items.map(lower.supply)),
    "xml-entries": ({ form, entries }, lower) =>
      xmlCall(
        `${form}Of`,
        entries.map((pair) => pair.map(lower.supply)),
      ),
    "xml-path": ({ from, steps, at }, lower) => xmlCall("pathOf", lower.supply(from), dataCode(steps), placeText(at)),
    "xml-named-or": ({ name, isQualifier, of }, lower) => xmlCall("namedOr", name, isQualifier, lower.supply(of)),
  },
  assignments: {
    "xml-nested": ({ steps, value, at }, lower) =>
      xmlCall("nested", dataCode(steps), lower.supply(value), placeText(at)),
    "xml-override": ({ override }, lower) => xmlCall("overridingMethod", overrideCode(override, lower)),
  },
  steps: {
    "xml-transaction": ({ transaction, conditions = [] }, lower) => {
      const parts = transactionCall(transaction, lower);
      return conditions.length > 0 ? xmlCall("stepIf", lower.guards(conditions), ...parts) : call(...parts);
    },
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
    "xml-offer": ({ file, offer }, { model }) => dataCode({ location: rootLocationCode(model, file), ...offer }),
  },
  row: ({ facts: { wired, ownAliases, carrier, offered } }) => ({
    ...(wired && wiredCode(wired)),
    ...(ownAliases && { aliases: some(ownAliases) }),
    ...(carrier && carrierCode(carrier)),
    ...offered,
  }),
};
