// Descriptions of types repeat themselves a great deal, so a program carries each repeated part once.

/** Plain data in which `{ $: n }` stands for `shared[n]`. A shared part refers only to earlier ones. */
export interface Packed {
  readonly shared: readonly unknown[];
  readonly data: unknown;
}

/** Shorter parts are cheaper to repeat than to refer to. */
const WORTH_SHARING = 20;

function mapParts(value: unknown, change: (part: unknown) => unknown): unknown {
  if (typeof value !== "object" || !value) return value;
  if (Array.isArray(value)) return value.map((item) => change(item));
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, change(part)]));
}

export function pack(data: unknown): Packed {
  const counts = new Map<string, number>();
  const count = (value: unknown): void => {
    const text = JSON.stringify(value) ?? "";
    if (text.length < WORTH_SHARING) return;
    counts.set(text, (counts.get(text) ?? 0) + 1);
    if (counts.get(text) === 1) mapParts(value, count);
  };
  count(data);
  const shared: unknown[] = [];
  const indexes = new Map<string, number>();
  const share = (value: unknown): unknown => {
    const text = JSON.stringify(value) ?? "";
    if ((counts.get(text) ?? 0) < 2) return mapParts(value, share);
    if (!indexes.has(text)) indexes.set(text, shared.push(mapParts(value, share)) - 1);
    return { $: indexes.get(text) };
  };
  return { shared, data: share(data) };
}

export function unpack({ shared, data }: Packed): unknown {
  const parts: unknown[] = [];
  const expand = (value: unknown): unknown =>
    typeof value === "object" && value && "$" in value ? parts[value.$ as number] : mapParts(value, expand);
  for (const part of shared) parts.push(expand(part));
  return expand(data);
}
