// A whole XML file, with its imports and nested <beans>, as a list of statements.
import fs from "node:fs";
import path from "node:path";
import { profileNames } from "../../environment/profiles.js";
import type { BeanEntry, Declaration, Statement, Text } from "../entries.js";
import { fail, placeText, reporting, type BeanDefinitionStoreError, type BeanFilePlace } from "../problem.js";
import { declarationsOfCreator } from "./aspectj-creator.js";
import { readBean } from "./bean.js";
import { parseElements, type XmlElement } from "./elements.js";
import { readProperties, readXmlText, requireFiles, shownPath } from "./files.js";
import type { FileSpace, Location } from "./files.js";
import { readCustomBean, readCustomInnerBean, type NamespaceHandler } from "./namespace-handler.js";
import { placeholdersOfBean, readPlaceholders } from "./placeholders.js";
import { attribute, checkElement, checkTree, content, flag, tagOf, word, words } from "./schema.js";
import type { Defaults, Scope } from "./scope.js";
import { readValue } from "./values.js";

// Files that each import the next one twice would otherwise take exponential time.
const MAX_FILES = 2000;
const MAX_IMPORT_DEPTH = 100;

/** One reading of a set of files. */
export interface Reading {
  readonly space: FileSpace;
  readonly handlers: ReadonlyMap<string, NamespaceHandler>;
  /** Whether to read what stands under a profile expression. The build reads everything. */
  accepts(profile: string): boolean;
  /** Replaces the placeholders in a location. `settings` marks one that holds values rather than beans. */
  expand(location: Text, settings?: boolean): string;
  /** `when` holds the profile expressions that the faulty element stands under. */
  readonly report: (problem: BeanDefinitionStoreError, when?: readonly string[]) => void;
  /** Grows as files are read. */
  readonly statements: Statement[];
  /** The files read so far. */
  readonly files: string[];
}

interface Position {
  readonly when: readonly string[];
  /** The files that imported this one, and itself last. */
  readonly chain: readonly string[];
}

/** Reads the files at a location. A plain path starts from `folder`. */
export function readXmlFiles(
  reading: Reading,
  location: Location,
  folder: string,
  { when, chain }: Position = { when: [], chain: [] },
): void {
  const { space } = reading;
  for (const file of requireFiles(space, location, folder)) {
    // A pattern may match the file that it is written in.
    if (file === chain.at(-1) && location.text.includes("*")) continue;
    if (chain.some((outer) => isSameFile(outer, file))) {
      const cycle = [...chain, file].map((each) => shownPath(space, each)).join(" → ");
      fail("cyclic-import", location.at, `The imports form a cycle: ${cycle}.`, "Remove one of them.");
    }
    if (reading.files.push(file) > MAX_FILES)
      fail("too-large", location.at, `More than ${MAX_FILES} files are imported.`);
    if (chain.length > MAX_IMPORT_DEPTH) fail("too-large", location.at, `Imports nest over ${MAX_IMPORT_DEPTH} deep.`);
    const root = parseElements(readXmlText(space, file, location.at), shownPath(space, file));
    if (tagOf(root) !== "beans") {
      const fix = 'It must be <beans xmlns="http://www.springframework.org/schema/beans">.';
      fail(
        "invalid",
        root.at,
        `The root element is <${root.qualifiedName}>${root.namespace && ` of ${root.namespace}`}.`,
        fix,
      );
    }
    readBeans(reading, root, {}, { when, chain: [...chain, file] });
  }
}

function isSameFile(a: string, b: string): boolean {
  return a === b || (fs.existsSync(b) && fs.realpathSync(a) === fs.realpathSync(b));
}

function readBeans(reading: Reading, element: XmlElement, outer: Defaults, position: Position): void {
  checkElement(element, undefined);
  const profile = profileOf(element);
  if (profile && !reading.accepts(profile)) return;
  const when = profile ? [...position.when, profile] : position.when;
  const file = position.chain.at(-1)!;
  const used = new Map<string, BeanFilePlace>();
  const scope: Scope = {
    folder: path.dirname(file),
    defaults: defaultsOf(element, outer),
    handlers: reading.handlers,
    declare(declaration) {
      if (declaration.kind === "bean") claimNames(declaration.bean, used);
      reading.statements.push({ ...declaration, when });
    },
    readInnerBean: (inner) => (tagOf(inner) === "bean" ? readBean : readCustomInnerBean)(inner, scope),
    properties(location, optional) {
      const expanded = { ...location, text: reading.expand(location, true) };
      const files = requireFiles(reading.space, expanded, scope.folder, optional);
      return files.flatMap((found) => readProperties(reading.space, found, location.at));
    },
  };

  const report = (problem: BeanDefinitionStoreError): void => reading.report(problem, when);
  for (const child of content(element)) {
    reporting(report, () => {
      if (tagOf(child) === "beans") return readBeans(reading, child, scope.defaults, { ...position, when });
      checkTree(child, element);
      if (tagOf(child) === "import") {
        const resource = word(child, "resource")!;
        const location = { ...resource, text: reading.expand(resource) };
        return readXmlFiles(reading, location, path.dirname(file), { ...position, when });
      }
      for (const declaration of [declarationsOf(child, scope)].flat()) scope.declare(declaration);
    });
  }
}

function declarationsOf(element: XmlElement, scope: Scope): Declaration | Declaration[] {
  const { at } = element;
  const tag = tagOf(element);
  if (tag === undefined) {
    const bean = readCustomBean(element, scope);
    return bean ? { kind: "bean", bean } : [];
  }
  if (tag === "bean") {
    const bean = readBean(element, scope);
    const placeholders = placeholdersOfBean(bean, scope.folder);
    return placeholders
      ? { kind: "placeholders", placeholders }
      : (declarationsOfCreator(bean) ?? { kind: "bean", bean });
  }
  if (tag.startsWith("util:")) {
    const id = word(element, "id") ?? word(element, "static-field") ?? word(element, "path");
    if (!id) fail("invalid", at, `<${element.qualifiedName}> needs an 'id' at the top level.`);
    const value = readValue(element, scope);
    return {
      kind: "bean",
      bean: { at, names: [id.text], value, scope: word(element, "scope"), lazy: scope.defaults.lazy },
    };
  }
  if (tag === "alias")
    return { kind: "alias", name: word(element, "name")!.text, alias: word(element, "alias")!.text, at };
  if (tag === "context:property-placeholder") {
    return { kind: "placeholders", placeholders: readPlaceholders(element, scope.folder) };
  }
  return { kind: "directive", tag, element };
}

/** `dev, test` is a list, of which one must fit. An item may be an expression. */
function profileOf(element: XmlElement): string | undefined {
  const written = word(element, "profile");
  if (!written) return undefined;
  const items = written.text.split(/[&|(]|!\s/.test(written.text) ? /[,;]/ : /[\s,;]/).filter((item) => item.trim());
  const grouped = items.map((item) => (/[&|]/.test(item) && items.length > 1 ? `(${item.trim()})` : item.trim()));
  const expression = grouped.join(" | ");
  try {
    profileNames(expression);
  } catch (error) {
    fail("invalid", written.at, (error as Error).message);
  }
  return expression;
}

function defaultsOf(element: XmlElement, outer: Defaults): Defaults {
  const autowire = word(element, "default-autowire")?.text ?? "default";
  const candidates = word(element, "default-autowire-candidates");
  const callback = (name: string, inherited: Text | undefined): Text | undefined =>
    attribute(element, name) ? word(element, name) : inherited;
  return {
    lazy: flag(element, "default-lazy-init") ?? outer.lazy,
    merge: flag(element, "default-merge") ?? outer.merge,
    autowire: autowire === "default" ? outer.autowire : autowire,
    candidates: candidates ? words(candidates).map(({ text }) => text) : outer.candidates,
    init: callback("default-init-method", outer.init),
    destroy: callback("default-destroy-method", outer.destroy),
  };
}

function claimNames({ names, at }: BeanEntry, used: Map<string, BeanFilePlace>): void {
  for (const name of names) {
    const first = used.get(name);
    if (first) {
      fail(
        "duplicate-name",
        at,
        `The name '${name}' is used twice in one <beans>.`,
        `The first is at ${placeText(first)}.`,
      );
    }
    used.set(name, at);
  }
}
