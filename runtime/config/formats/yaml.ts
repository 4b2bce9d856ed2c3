import { isAlias, isMap, isPair, isScalar, isSeq, LineCounter, parseAllDocuments, visit } from "yaml";
import type { Document, Node, YAMLError, YAMLMap, YAMLSeq } from "yaml";
import { fileProblem, lineAt } from "../file-problem.js";
import { memberKey, plainLines, SettingsDocument } from "./document.js";

const MAX_ALIASED_NODES = 100_000;
const MAX_DEPTH = 100;
const SET = "tag:yaml.org,2002:set";
const PAIRS = "tag:yaml.org,2002:pairs";

// Some of the parser's messages quote the text, and a password that starts with ! or * is a tag or an alias to it.
function causeOf({ code, message }: YAMLError): string {
  if (code === "TAG_RESOLVE_FAILED") return "This is an unknown tag. Put a value that starts with ! in quotes.";
  if (code === "RESOURCE_EXHAUSTION") return "This is nested too deeply.";
  return message.replace(/(: |\s["\\]).*/s, "");
}

/** Reads a YAML file. Scalars stay as they were written, so `1.10`, `007` and `no` are for the declared type to read. */
export function parseYaml(content: string, file: string): SettingsDocument[] {
  const lineCounter = new LineCounter();
  // The parser's own check for repeated keys takes quadratic time.
  const options = { lineCounter, prettyErrors: false, uniqueKeys: false, merge: false };
  const text = plainLines(content, file);
  // To YAML these are letters, which silently changes what belongs to what.
  const hardSpace = /^[ \t]*(?:-|[\w.-]+:)?[\u00A0\u202F]/m.exec(text);
  if (hardSpace) {
    throw fileProblem(
      file,
      lineAt(text, hardSpace.index),
      "This line has a no-break space where YAML needs a plain one.",
    );
  }
  return Array.from(parseAllDocuments(text, options), (tree) => {
    const problem = tree.errors[0] ?? tree.warnings.find(({ code }) => code === "TAG_RESOLVE_FAILED");
    if (problem) throw fileProblem(file, lineCounter.linePos(problem.pos[0]).line, causeOf(problem));
    return flattenTree(tree, file, (node) => lineCounter.linePos(node.range?.[0] ?? 0).line);
  });
}

function aliasTargets(tree: Document): Map<Node, Node | undefined> {
  const anchors = new Map<string, Node>();
  const targets = new Map<Node, Node | undefined>();
  visit(tree, {
    Node(_, node) {
      if (isAlias(node)) targets.set(node, anchors.get(node.source));
      else if (node.anchor) anchors.set(node.anchor, node);
    },
  });
  return targets;
}

function flattenTree(tree: Document, file: string, lineOf: (node: Node) => number): SettingsDocument {
  const document = new SettingsDocument(file);
  const targets = aliasTargets(tree);
  const fail = (node: Node, cause: string): never => {
    throw fileProblem(file, lineOf(node), cause);
  };
  const follow = (node: Node): Node => {
    if (!isAlias(node)) return node;
    return targets.get(node) ?? fail(node, "This alias has no anchor. Put a value that starts with * in quotes.");
  };

  const seen = new Set<Node>();
  let repeats = 0;
  const count = (node: Node, depth: number): void => {
    if (depth > MAX_DEPTH) fail(node, `This is nested over ${MAX_DEPTH} deep, or an alias refers to itself.`);
    if (seen.has(node) && ++repeats > MAX_ALIASED_NODES)
      fail(node, `Aliases expand to over ${MAX_ALIASED_NODES} values.`);
    seen.add(node);
  };

  const membersOf = (map: YAMLMap | YAMLSeq, depth: number): Map<string, Node> => {
    const own = new Map<string, Node>();
    const merged = new Map<string, Node>();
    for (const { key, value } of map.items as { key: Node; value: Node | null }[]) {
      count(key, depth);
      if (!value)
        return fail(key, 'This key has no colon. Write "key: value", or put a value that has braces in quotes.');
      // Unquoted, `[a.b]` is a list of one.
      const bracketed = isSeq(key) && key.items.length === 1;
      const scalar = follow(bracketed ? (key.items[0] as Node) : key);
      if (!isScalar(scalar)) return fail(key, "A key must be text.");
      const name = bracketed ? `[${scalar.source}]` : scalar.source!;
      if (own.has(name)) fail(key, `${name} is set twice. Remove one, or join the two.`);
      if (name !== "<<") {
        const below = isScalar(value) && value.type === "PLAIN" && lineOf(value) > lineOf(key);
        if (below && /^[\w.-]+(:(?!\/\/)|=)/.test(value.source!)) {
          fail(value, 'A key needs a colon and a space after it: "key: value". If this is a value, put it in quotes.');
        }
        own.set(name, value);
        continue;
      }
      for (const base of ((isSeq(value) ? value.items : [value]) as Node[]).map(follow)) {
        count(base, depth);
        if (!isMap(base)) return fail(value, "Only a mapping can be merged with <<.");
        for (const [name, member] of membersOf(base, depth + 1)) if (!merged.has(name)) merged.set(name, member);
      }
    }
    return new Map([...merged, ...own]);
  };

  const walk = (written: Node, key: string, depth: number): void => {
    const node = follow(written);
    count(node, depth);
    if (isScalar(node)) {
      if (node.anchor && node.source === "" && ![...targets.values()].includes(node)) {
        fail(node, `${key} is an anchor with no value. Put a value that starts with & in quotes.`);
      }
      if (node.value !== null || node.source === "") document.set(key, node.source ?? "", lineOf(written));
    } else if (isSeq(node) || isMap(node)) {
      if (!node.items.length && key) document.set(key, "", lineOf(written));
      if (node.tag === PAIRS) fail(node, "!!pairs may repeat a key, so it is not read. Write a mapping or a list.");
      // An ordered map (!!omap) is a sequence of pairs, and a set is a mapping that has only keys.
      const items = isSeq(node)
        ? !node.items.some(isPair) && node.items
        : node.tag === SET && node.items.map((pair) => pair.key);
      if (items) items.forEach((item, index) => walk(item as Node, `${key}[${index}]`, depth + 1));
      else for (const [name, value] of membersOf(node, depth)) walk(value, memberKey(key, name), depth + 1);
    }
  };

  const root = tree.contents;
  if (isMap(root)) walk(root, "", 0);
  else if (root && !(isScalar(root) && root.value === null)) fail(root, 'Expected settings such as "key: value".');
  return document;
}
