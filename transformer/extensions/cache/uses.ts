// Reading the cache annotations of a method.
import type { DataType } from "../../../runtime/data/data-type.js";
import type { AnnotationUse, Method } from "../../model/declarations.js";
import type { TypeKey } from "../../model/types.js";
import { constantOf, option, stringsOf, usesOf } from "../../model/values.js";

export const CACHE_DECORATORS = ["CacheEvict", "CachePut", "Cacheable"];

/** A method's own uses, in the order that they are written. */
export const cacheUsesOf = (method: Method): AnnotationUse[] => usesOf(method, ...CACHE_DECORATORS);

export const cachesNamedBy = ({ args }: AnnotationUse): string[] => stringsOf(args[0]);

export const isSet = ({ args }: AnnotationUse, flag: string): boolean => constantOf(option(args[1], flag)) === true;

/** The outlines that the scan made of a method's awaited result, and of the key of one of its uses. */
export function outlinesOf(method: Method, use: AnnotationUse): Record<"result" | "key", DataType<TypeKey>> {
  const [result = "unknown", ...keys] = method.described?.["cache"]?.types ?? [];
  return { result, key: keys[cacheUsesOf(method).indexOf(use)] ?? "unknown" };
}
