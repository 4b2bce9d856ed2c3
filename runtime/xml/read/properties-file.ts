// Beans in a .properties file: `ada.(class)=demo.Person`, `ada.name=Ada`, `ada.spouse(ref)=bo`, `origin.$0=3`.
import { parseScalar } from "../../environment/scalars.js";
import type { ArgumentEntry, BeanEntry, PropertyEntry, Text, ValueEntry } from "../entries.js";
import { fail, reporting } from "../problem.js";
import { didYouMean } from "../suggestion.js";
import { readProperties, requireFiles, shownPath, type Location } from "./files.js";
import { refuseExpression } from "./schema.js";
import { refValue, textValue } from "./values.js";
import type { Reading } from "./xml-file.js";

/** Options for reading beans from a `.properties` file. */
export interface PropertiesFileOptions {
  /** Reads only the keys that start with this, and drops it from them. */
  readonly prefix?: string;
  /** The parent of beans that have neither a class nor a parent. */
  readonly defaultParentBean?: string;
  /** By default UTF-8, or Latin-1 if the file is not that. */
  readonly encoding?: string;
}

const SPECIAL = ["(class)", "(parent)", "(abstract)", "(scope)", "(singleton)", "(lazy-init)"];

export function readPropertiesFiles(
  reading: Reading,
  location: Location,
  folder: string,
  options: PropertiesFileOptions = {},
): void {
  const { prefix = "", encoding, defaultParentBean } = options;
  for (const file of requireFiles(reading.space, location, folder)) {
    const beans = new Map<string, Map<string, Text>>();
    for (const [written, value] of readProperties(reading.space, file, location.at, encoding)) {
      if (!written.startsWith(prefix)) continue;
      const key = written.slice(prefix.length).replace(/^\./, "");
      // A dot inside brackets belongs to a map's key.
      const dot = key.lastIndexOf(".", key.includes("[") ? key.indexOf("[") : Infinity);
      reporting(reading.report, () => {
        if (dot <= 0) fail("invalid", value.at, `The key '${written}' names no bean.`, "Write it as bean.property.");
        const name = key.slice(0, dot);
        beans.set(name, (beans.get(name) ?? new Map()).set(key.slice(dot + 1), value));
      });
    }
    if (beans.size === 0) {
      fail(
        "invalid",
        location.at,
        `${shownPath(reading.space, file)} defines no beans${prefix && ` under '${prefix}'`}.`,
      );
    }
    for (const [name, keys] of beans) {
      const bean = reporting(reading.report, () => beanOf(name, keys, defaultParentBean));
      if (bean) reading.statements.push({ kind: "bean", bean, when: [] });
    }
  }
}

function beanOf(name: string, keys: ReadonlyMap<string, Text>, defaultParent: string | undefined): BeanEntry {
  const { at } = keys.get("(class)") ?? [...keys.values()][0]!;
  const flag = (key: string): boolean | undefined => {
    const value = keys.get(key);
    if (!value) return undefined;
    return (
      (parseScalar(value.text, "boolean") as boolean) ?? fail("invalid", value.at, `${key} must be true or false.`)
    );
  };
  const args: ArgumentEntry[] = [];
  const properties = new Map<string, PropertyEntry>();
  for (const [key, written] of keys) {
    refuseExpression(written);
    if (SPECIAL.includes(key)) continue;
    if (key.startsWith("(")) {
      fail("invalid", written.at, `${key} is not known.`, didYouMean(key, SPECIAL) ?? `Use: ${SPECIAL.join(", ")}.`);
    }
    const bare = key.replace(/\(ref\)$/, "");
    const value = bare === key ? valueOf(written) : refValue(written);
    if (bare !== key && keys.has(bare))
      fail("ref-and-value", written.at, `${name}.${bare} has both a value and a (ref).`);
    if (/^\$\d+$/.test(bare)) args.push({ index: Number(bare.slice(1)), value, at: written.at });
    else properties.set(bare, { name: { text: bare, at: written.at }, value });
  }
  const orphan = defaultParent && defaultParent !== name && !keys.has("(class)");
  return {
    at,
    names: [name],
    class: keys.get("(class)"),
    parent: keys.get("(parent)") ?? (orphan ? { text: defaultParent, at } : undefined),
    abstract: flag("(abstract)"),
    lazy: flag("(lazy-init)"),
    scope: keys.get("(scope)") ?? (flag("(singleton)") === false ? { text: "prototype", at } : undefined),
    args,
    properties: [...properties.values()],
  };
}

/** `*bo` is a reference, and `**` stands for one star. */
function valueOf({ text, at }: Text): ValueEntry {
  const rest = { text: text.replace(/^\*/, ""), at };
  return /^\*[^*]/.test(text) ? refValue(rest) : textValue(text.startsWith("**") ? rest : { text, at });
}
