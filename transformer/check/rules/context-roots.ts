import { notARoot } from "../../messages/contexts.js";
import { selfType } from "../../model/type-index.js";
import { useOf } from "../../model/values.js";
import type { Rule } from "../rule.js";

const STARTS = ["createContext", "ApplicationContext", "createTestContext"];

/** A context can be started only from a root. A call in a `try` block may be expected to fail. */
export const contextRoots: Rule = ({ files, types }) =>
  files
    .flatMap(({ calls, library }) => (library ? [] : calls))
    .flatMap(({ name, args: [root], inTry }) => {
      const type = STARTS.includes(name) && !inTry && root?.value.kind === "reference" && types.get(root.value.key);
      if (!type || type.kind !== "class" || type.origin !== "project" || useOf(type, "Application")) return [];
      const bases = types.lineage(selfType(type));
      const base = bases.find((each) => useOf(each, "Application"))?.name;
      return notARoot({ at: root!.at, call: name, name: type.name, declared: type.at, base });
    });
