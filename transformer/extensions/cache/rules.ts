import { cacheableOptions, evictOptions, putOptions } from "../../../runtime/cache/options.js";
import type { Rule } from "../../check/rule.js";
import { mainRootOf } from "../../graph/applications.js";
import { stepsOf } from "../../graph/beans.js";
import type { Graph } from "../../graph/graph.js";
import { notConstant } from "../../messages/beans.js";
import type { Finding } from "../../messages/finding.js";
import type { AnnotationUse, Method } from "../../model/declarations.js";
import { isInUse } from "../../model/decorators.js";
import { ownDecorations, type Model } from "../../model/model.js";
import { entriesOf, itemsOf, option } from "../../model/values.js";
import { invalidOptions, optionProblems } from "../wrappers/rules.js";
import * as messages from "./messages.js";
import { mayBeEqual, outlineText } from "./outlines.js";
import { CACHE_DECORATORS, cachesNamedBy, cacheUsesOf, isSet, outlinesOf } from "./uses.js";

const OPTIONS = { Cacheable: cacheableOptions, CachePut: putOptions, CacheEvict: evictOptions };

export const cacheOptions: Rule = (model) =>
  ownDecorations(model, ...CACHE_DECORATORS).flatMap(({ use }) => {
    const [names, options] = use.args;
    const dynamic = itemsOf(names).find((name) => name.kind === "dynamic");
    if (dynamic) return [notConstant({ at: use.at, name: use.name, text: dynamic.text })];
    const caches = cachesNamedBy(use);
    return invalidOptions(use, [
      (caches.length === 0 || caches.includes("")) && "it needs the name of a cache.",
      caches.some((name) => name.includes("${")) && "a cache's name cannot be a placeholder, as the build checks it.",
      isSet(use, "allEntries") && !!option(options, "key") && "'key' has no effect with 'allEntries'.",
      ...optionProblems(entriesOf(options), OPTIONS[use.name as keyof typeof OPTIONS]),
    ]);
  });

/** One use of one cache. */
interface Access {
  readonly cache: string;
  readonly use: AnnotationUse;
  readonly method: Method;
  /** As in `Users.find`. */
  readonly name: string;
  readonly isOwn: boolean;
}

/** Those of the whole program, its libraries included. */
export function accessesIn({ files, types }: Model): Access[] {
  if (!isInUse(types, ...CACHE_DECORATORS)) return [];
  return files.flatMap(({ classes, library }) =>
    classes
      .flatMap((key) => types.get(key) ?? [])
      .flatMap((type) =>
        (type.members?.methods ?? []).flatMap((method) =>
          cacheUsesOf(method).flatMap((use) =>
            cachesNamedBy(use).map((cache) => ({
              cache,
              use,
              method,
              name: `${type.name}.${method.name}`,
              isOwn: !library,
            })),
          ),
        ),
      ),
  );
}

/** Whether a use is this build's to judge. A library's readers may be in the application that uses it. */
function judgedIn(graph: Graph): (access: Access) => boolean {
  const applied = new Set(graph.beans.flatMap(stepsOf).flatMap((step) => (step.kind === "cache" ? step.use : [])));
  const isClosed = !!mainRootOf(graph);
  return ({ use, isOwn }) => isClosed && (isOwn || applied.has(use));
}

const outlines = ({ method, use }: Access): ReturnType<typeof outlinesOf> => outlinesOf(method, use);
const sharesKeys = (a: Access, b: Access): boolean => mayBeEqual(outlines(a).key, outlines(b).key, true);
const sharesResults = (a: Access, b: Access): boolean => mayBeEqual(outlines(a).result, outlines(b).result, false);

function resultMismatch(own: Access, reader: Access, fix: string): Finding {
  const texts = { own: outlineText(outlines(own).result), theirs: outlineText(outlines(reader).result) };
  const { use, cache, name: method } = own;
  const other = { reader: reader.name, from: reader.use.at };
  return messages.cacheResultMismatch({ at: use.at, cache, method, fix, ...other, ...texts });
}

function checkWriter(writer: Access, readers: readonly Access[]): Finding[] {
  const { use, cache } = writer;
  const reached = readers.filter((reader) => sharesKeys(writer, reader));
  const [first] = readers as [Access];
  if (reached.length === 0) {
    const texts = { own: outlineText(outlines(writer).key), theirs: outlineText(outlines(first).key) };
    const other = { reader: first.name, from: first.use.at };
    return [messages.cacheKeyMismatch({ at: use.at, decorator: use.name, cache, ...other, ...texts })];
  }
  if (use.name !== "CachePut") return [];
  if (readers.some(({ method }) => method === writer.method))
    return invalidOptions(use, [
      `the method is also @Cacheable in '${cache}', which would not always run it. Keep one.`,
    ]);
  if (reached.some((reader) => sharesResults(writer, reader))) return [];
  return [resultMismatch(writer, reached[0]!, "Return the new value, or use @CacheEvict.")];
}

/** Key functions may keep their methods apart in ways that types do not show, as with a prefix. */
function checkReader(reader: Access, readers: readonly Access[]): Finding[] {
  const hasDefaultKey = ({ use }: Access): boolean => use.args[1]?.kind !== "dynamic" && !option(use.args[1], "key");
  const isKnown = (access: Access): boolean => hasDefaultKey(access) && outlines(access).key !== "unknown";
  const earlier = isKnown(reader) ? readers.slice(0, readers.indexOf(reader)) : [];
  const rival = earlier.find((other) => isKnown(other) && sharesKeys(reader, other) && !sharesResults(reader, other));
  return rival ? [resultMismatch(reader, rival, "Give each method a cache of its own.")] : [];
}

/** The methods that use one cache must agree on its name, its keys and its values. */
export const cacheAgreement: Rule = (model, graph) => {
  const all = accessesIn(model);
  if (all.length === 0) return [];
  const isJudged = judgedIn(graph);
  const everyReader = all.filter(({ use }) => use.name === "Cacheable");
  const known = [...new Set(everyReader.map(({ cache }) => cache))].sort();
  return all.flatMap((access) => {
    const { use, cache, isOwn } = access;
    const readers = everyReader.filter((reader) => reader.cache === cache);
    if (isSet(use, "readElsewhere") || !(isOwn || isJudged(access))) return [];
    if (use.name === "Cacheable") return checkReader(access, readers);
    if (readers.length > 0) return checkWriter(access, readers);
    return isJudged(access) ? messages.unknownCache({ at: use.at, decorator: use.name, cache, known }) : [];
  });
};
