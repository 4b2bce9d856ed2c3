import { nearest } from "../text/nearest.js";

export function didYouMean(name: string, candidates: Iterable<string>): string | undefined {
  const found = nearest(name, candidates);
  return found === undefined ? undefined : `Did you mean '${found}'?`;
}
