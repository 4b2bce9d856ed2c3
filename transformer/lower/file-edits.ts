// Turns the graph into edits for each file.
import { weavesOf } from "../graph/beans.js";
import type { CallRewrite, Graph } from "../graph/graph.js";
import type { AnnotationUse, Field, Method, TypeDeclaration } from "../model/declarations.js";
import { methodsOf } from "../model/inherited.js";
import type { FileModel, Model } from "../model/model.js";
import type { Place } from "../model/place.js";
import {
  accessSymbol,
  ARITIES,
  bodySymbol,
  chainsSymbol,
  classSymbol,
  copySymbol,
  HIDDEN_EXPORT,
  type Arity,
} from "../model/symbols.js";
import { oncePer } from "../once.js";
import { copiesProceed } from "./advice-link.js";
import type { CallEdits, ClassEdits, FileEdits, MemberEdits, Thunk } from "./edits.js";
import type { Lowering } from "./lowerings.js";
import { access, ModuleScope, quote, type Demands } from "./module-scope.js";
import { printCode } from "./print-code.js";
import type { Publication } from "./published.js";
import { sharedRowsOf } from "./shared-rows.js";
import { portableRowText, registeredCode, tableCode } from "./table.js";

const endOf = ({ start, length }: Place): number => start + length;

/** What the applications ask of classes, wherever those are. */
interface Needs extends Demands {
  /** Static methods to add to each class. */
  readonly statics: Map<string, ClassEdits["statics"]>;
  /** For each class: the methods whose calls on `super` must run all their advice. */
  readonly directSuper: Map<string, Set<string>>;
  readonly annotatedMethods: Graph["annotatedMethods"];
}

function memberEdits(
  scope: ModuleScope,
  needs: Needs,
  owner: TypeDeclaration,
  member: Method | Field,
  alias: () => string,
): MemberEdits[] {
  const { key } = owner;
  const { name } = member;
  const edits: MemberEdits = { nameEnd: endOf(member.at) };
  if (name.startsWith("#") && member.annotations.some(({ origin }) => origin === "weftly")) {
    edits.access = { key: scope.symbol(accessSymbol(key, name)), isMethod: "parameters" in member };
  }
  const body = "body" in member && !member.static ? member.body : undefined;
  const annotations =
    needs.annotatedMethods
      .get(key)
      ?.get(name)
      ?.map((use) => use.key) ?? [];
  if (body && (body.prepared || annotations.length > 0 || needs.symbols.has(bodySymbol(key, name)))) {
    const own = `this[${scope.symbol(chainsSymbol(key), owner.name, "chains")}]?.${access(`$${name}`).replace(/^\./, "")}`;
    const sibling = scope.symbol(bodySymbol(key, name), name, "body");
    const prototype = `${body.ownClass ?? alias()}.prototype`;
    const unadvised = `${prototype}[${sibling}]`;
    // Each application of a mixin has the same keys, and the chain ends in the topmost. The others are reached through
    // `super`, inside that advice.
    const isTopmost = `globalThis.Object.getPrototypeOf(this)?.[${sibling}] === ${unadvised}`;
    const chain = body.stacks ? `${isTopmost} ? ${own} : undefined` : own;
    const { parameters, result } = member as Method;
    edits.woven = {
      name,
      body: sibling,
      chain,
      unadvised: annotations.length > 0 ? `${scope.runtime("unadvised")}(${prototype}, ${sibling}, this)` : unadvised,
      variadic: body.variadic,
      hasOptional: parameters.some(({ optional }) => optional),
      annotations,
      rejects: result === "promise",
    };
  }
  if (body?.copies) {
    const arities: readonly Arity[] = body.copies === "single" ? ["n"] : ARITIES;
    const keys = arities.map(
      (arity) => [arity, scope.symbol(copySymbol(key, name, arity), name, String(arity))] as const,
    );
    edits.copies = {
      proceeds: copiesProceed(member),
      keys,
    };
  }
  return Object.keys(edits).length > 1 ? [edits] : [];
}

function thunksOf(scope: ModuleScope, needs: Needs, uses: readonly AnnotationUse[]): Thunk[] {
  return [...uses, ...uses.flatMap(({ annotates = [] }) => annotates)].flatMap(({ thunk, origin, at, via }) => {
    // Another library's decorator evaluates its own arguments: ours do it again only for advice that binds them.
    if (!thunk || (origin === "foreign" && !needs.symbols.has(thunk.symbol))) return [];
    return { key: scope.symbol(thunk.symbol), decoratorEnd: endOf(at), path: via?.path };
  });
}

function classEdits(scope: ModuleScope, needs: Needs, type: TypeDeclaration): ClassEdits[] {
  const { methods = [], fields = [], superUses = [] } = type.members ?? {};
  let alias: string | undefined;
  const aliased = (): string => (alias ??= scope.name(type.name, "self"));
  // Members of a merged interface have nothing to edit.
  const members = [...methods, ...fields].flatMap((member) => memberEdits(scope, needs, type, member, aliased));
  const thunks = thunksOf(
    scope,
    needs,
    [type, ...methods].flatMap(({ annotations }) => annotations),
  );
  const statics = needs.statics.get(type.key) ?? [];
  const exportAs = needs.exports.has(type.key) ? HIDDEN_EXPORT + type.name : undefined;
  const mark = needs.symbols.has(classSymbol(type.key))
    ? scope.symbol(classSymbol(type.key), type.name, "class")
    : undefined;
  // Tells advice as it was written from what is put in its place later, as a spy is.
  const copied = methods.filter(({ body }) => body?.copies).map(({ name }) => name);
  const local = type.source?.kind === "project" && type.source.local;
  const after =
    local && copied.length ? `${scope.runtime("copied")}(${local}, ${printCode(scope, copied)})` : undefined;
  const names = superUses.map(({ name }) => name).filter((name) => needs.directSuper.get(type.key)?.has(name));
  const usesRuntime = names.length > 0 || members.some(({ woven }) => woven);
  const runtime = usesRuntime ? scope.module("weftly/internal") : undefined;
  if (members.length + thunks.length + statics.length + names.length === 0 && !exportAs && !mark) return [];
  const { key } = type;
  return [
    {
      key,
      nameEnd: endOf(type.at),
      runtime,
      members,
      directSuper: names,
      thunks,
      statics,
      exportAs,
      mark,
      after,
      alias,
    },
  ];
}

function callEdits(scope: ModuleScope, { call, prepend, append, token, registers, offers }: CallRewrite): CallEdits {
  const { lower } = scope;
  const added = [
    append && lower.argument(append),
    registers && registeredCode(lower, registers),
    offers?.map((bean) => registeredCode(lower, bean)),
  ];
  return {
    end: call.end,
    prepend: prepend && printCode(scope, lower.argument(prepend)),
    append: added.flatMap((code) => (code === undefined ? [] : printCode(scope, code))),
    token,
  };
}

function importsOf({ imports }: ModuleScope, { commonJs }: FileModel): FileEdits["imports"] {
  const sorted = [...imports].sort(([a], [b]) => (a < b ? -1 : 1));
  // `require` needs no extension, and ts-node finds a source only by a name that has none.
  return commonJs ? sorted.map(([specifier, alias]) => [specifier.replace(/^(\.\.?\/.+)\.js$/, "$1"), alias]) : sorted;
}

function classListText(scope: ModuleScope, keys: readonly string[]): string {
  return `() => ({\n${keys.map((key) => `    ${quote(key)}: ${scope.class(key)},\n`).join("")}})`;
}

function noteDirectSuperCalls({ types, files, emitsDeclarations }: Model, { applications }: Graph, needs: Needs): void {
  // A library cannot know which of its rewritten methods an application will override.
  for (const key of emitsDeclarations ? files.flatMap(({ library, classes }) => (library ? [] : classes)) : []) {
    if (!types.get(key)?.members?.superUses) continue;
    const prepared = methodsOf(types, { kind: "named", key, args: [] }).filter(({ member }) => member.body?.prepared);
    needs.directSuper.set(key, new Set(prepared.map(({ member }) => member.name)));
  }
  for (const { type, chains } of applications.flatMap(({ beans }) => beans).flatMap(weavesOf)) {
    for (const { method } of chains.filter(({ direct }) => direct)) {
      for (const { key } of types.superclasses(type))
        needs.directSuper.set(key, (needs.directSuper.get(key) ?? new Set()).add(method.name));
    }
  }
}

/** The edits of each file that has any, by path. `textOf` gives a file's source, whose names must not be shadowed. */
export function fileEditsOf(
  lower: Lowering,
  graph: Graph,
  publication: Publication,
  textOf: (path: string) => string,
  keepsJsx: boolean,
): Map<string, FileEdits> {
  const { model } = lower;
  const { types } = model;
  const needs: Needs = {
    exports: new Set(),
    symbols: new Set(),
    statics: new Map(),
    directSuper: new Map(),
    annotatedMethods: graph.annotatedMethods,
  };
  const scopeOf = oncePer((path: string) => new ModuleScope(lower, path, textOf(path), needs, keepsJsx));
  // Rows are compared as they would read in one file, which is never written.
  const unwritten = new ModuleScope(lower, "", "", { exports: new Set(), symbols: new Set() }, keepsJsx);
  const shared = sharedRowsOf(model, graph, (bean) => portableRowText(unwritten, bean));
  // Tables and calls come first: printing them shows which classes need what.
  for (const application of graph.applications) {
    const scope = scopeOf(application.root.at.file);
    const shortRow = scope.name("bean");
    needs.statics.set(application.root.key, [
      [
        scope.symbol("weftly.table", "weftly", "table"),
        printCode(scope, tableCode(scope, application, shortRow, shared.get(application))).split("\n"),
        shortRow,
      ],
    ]);
  }
  for (const { class: key, symbol, returns } of lower.statics(graph)) {
    const scope = scopeOf(types.get(key)!.at.file);
    const lines = printCode(scope, returns).split("\n");
    needs.statics.set(key, [
      ...(needs.statics.get(key) ?? []),
      [scope.symbol(symbol, "weftly", symbol.split(".").at(-1)), lines],
    ]);
  }
  const calls = new Map<string, CallEdits[]>();
  for (const rewrite of graph.rewrites) {
    const { file } = rewrite.call.at;
    calls.set(file, [...(calls.get(file) ?? []), callEdits(scopeOf(file), rewrite)]);
  }
  noteDirectSuperCalls(model, graph, needs);
  const classLists = new Map(
    [...publication.lists].map(([entry, keys]) => [entry, classListText(scopeOf(entry), keys)]),
  );
  for (const { key, source } of publication.classes) {
    if (source?.kind === "project" && source.exported.startsWith(HIDDEN_EXPORT)) needs.exports.add(key);
  }

  const editsOf = (file: FileModel): [string, FileEdits][] => {
    const hasAdditions = calls.has(file.path) || classLists.has(file.path);
    if (file.library || (file.classes.length === 0 && !hasAdditions)) return [];
    const scope = scopeOf(file.path);
    const classes = file.classes.flatMap((key) => (types.get(key) ? classEdits(scope, needs, types.get(key)!) : []));
    const erased = [...new Set(file.decorations.map(({ use }) => endOf(use.at)))];
    if (classes.length + erased.length === 0 && !hasAdditions) return [];
    const local = (name: string): string => scope.name(name);
    const edits: FileEdits = {
      erased,
      classes,
      calls: calls.get(file.path) ?? [],
      classList: classLists.get(file.path),
      functions: scope.functions,
      imports: importsOf(scope, file),
      symbols: [...scope.symbols],
      locals: {
        chain: local("chain"),
        next: local("next"),
        site: local("site"),
        target: local("target"),
        args: local("args"),
        rest: local("rest"),
        arg: scope.prefix("arg"),
      },
    };
    return [[file.path, edits]];
  };
  return new Map(model.files.flatMap(editsOf));
}
