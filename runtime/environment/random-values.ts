// `${random.uuid}` and its siblings, as Spring Boot has them.
import { getOrAdd, oncePer } from "../core/maps.js";
import { ConfigurationError } from "./configuration-error.js";
import type { PlaceholderSite } from "./placeholders.js";
import { settersOf, type PropertySource } from "./property-source.js";

/** By the source of the setting that asked, so that a context and its children see the same value. */
const drawnFor = /* @__PURE__ */ oncePer((_source: PropertySource) => new Map<string, string>());

function hexDigits(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

function integer(key: string, bits: number, range: string): string {
  const value = BigInt(`0x${hexDigits()}`);
  if (!range) return `${BigInt.asIntN(bits, value)}`;
  const [, from = 0, to = 0] = /^[([]\s*(?:(-?\d+)\s*,\s*)?(-?\d+)\s*[)\]]$/.exec(range) ?? [];
  const size = BigInt(to) - BigInt(from);
  if (size > 0n) return `${BigInt(from) + (value % size)}`;
  throw new ConfigurationError(`\${${key}} has no valid range. Write (max) or (min,max), with min below max.`);
}

function draw(key: string): string | undefined {
  if (key === "random.uuid") return crypto.randomUUID();
  if (key === "random.value") return hexDigits();
  const [, type, range] = /^random\.(int|long)([([].*|)$/.exec(key) ?? [];
  return type && integer(key, type === "int" ? 32 : 64, range!);
}

/** The value of a key below `random.`. A setting draws once for each of its placeholders, so all its readers agree. */
export function randomValue(
  sources: readonly PropertySource[],
  key: string,
  site?: PlaceholderSite,
): string | undefined {
  const value = draw(key);
  const setter = value && site?.owner && settersOf(sources, site.owner).find(({ text }) => text === site.holder);
  if (!setter) return value;
  return getOrAdd(drawnFor(setter.source), `${setter.spelling} ${site.offset} ${key}`, () => value);
}
