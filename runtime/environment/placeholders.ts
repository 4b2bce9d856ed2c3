import { ConfigurationError } from "./configuration-error.js";

const MAX_LENGTH = 1e6;
const MAX_DEPTH = 100;

/** Keys whose values are likely to be secret. */
export const SECRET = /pass|pwd|secret|token|key|credential/i;

/** One `${key:fallback}`. Both parts may hold further placeholders. */
export interface Placeholder {
  readonly key: string;
  readonly fallback?: string;
  /** The offset after its closing brace. */
  readonly end: number;
}

/** Reads the placeholder whose `${` stands at `start`, unless it is never closed. */
export function placeholderAt(text: string, start: number): Placeholder | undefined {
  for (let at = start, depth = 0, colon = 0; at < text.length; at++) {
    if (text[at] === "{") depth++;
    if (text[at] === ":" && depth === 1) colon ||= at;
    if (text[at] === "}" && !--depth) {
      const fallback = colon ? text.slice(colon + 1, at) : undefined;
      return { key: text.slice(start + 2, colon || at), fallback, end: at + 1 };
    }
  }
}

/**
 * Replaces each `${key}` and `${key:fallback}`, also in what `lookUp` returns. `\${` stands for `${`.
 * `lookUp` is also given the text that holds the placeholder.
 * `from` is the key whose value `text` is. Errors show keys and never values, which may be secret.
 */
export function expandPlaceholders(
  text: string,
  lookUp: (key: string, holder: string, chain: readonly string[]) => string | undefined,
  from?: string,
): string {
  // Without this, values that each use the next one twice would take exponential time.
  const known = new Map<string, string>();

  const expand = (text: string, chain: string[], depth: number, holder = text): string => {
    const fail = (problem: string, keys = chain): never => {
      throw new ConfigurationError(`${problem}: ${keys.join(" → ")}`);
    };
    if (depth > MAX_DEPTH) fail(`Placeholders nest over ${MAX_DEPTH} deep`);
    let result = "";
    let done = 0;
    for (let start, found; (start = text.indexOf("${", done)) >= 0 && (found = placeholderAt(text, start));) {
      if (text[start - 1] === "\\") {
        result += text.slice(done, start - 1) + text.slice(start, found.end);
      } else {
        const key = expand(found.key, chain, depth + 1, holder).trim();
        // What looks like a placeholder in the middle of a generated password is a piece of that password.
        const hidden = found.end - start < text.length && SECRET.test(chain.at(-1) ?? "");
        const keys = [...chain, key];
        const raw = lookUp(key, holder, chain);
        const next = raw ?? found.fallback;
        if (chain.includes(key) && (raw?.includes("${") ?? next === undefined)) fail("Placeholders form a cycle", keys);
        if (raw !== undefined && !known.has(raw)) known.set(raw, expand(raw, keys, depth + 1));
        result += text.slice(done, start);
        result +=
          raw === undefined
            ? expand(next ?? fail("Property is not set", hidden ? [...chain, "${…}"] : keys), chain, depth + 1, holder)
            : known.get(raw);
        if (result.length > MAX_LENGTH) fail(`Placeholders expand to over ${MAX_LENGTH} characters`, keys);
      }
      done = found.end;
    }
    return result + text.slice(done);
  };
  return expand(text, from ? [from] : [], 0);
}
