// The one rule for picking among candidates. The build and the container both call it, so they cannot disagree.

/** What choosing needs to know about a bean. */
export interface Candidate {
  readonly name: string;
  readonly aliases?: readonly string[];
  readonly qualifiers?: readonly string[];
  readonly primary?: boolean;
  readonly fallback?: boolean;
}

/** The winner and the step that decided, or the candidates left in a tie (none, when nothing fits). */
export type Choice<C> =
  | { readonly chosen: C; readonly by: "only" | "qualifier" | "primary" | "fallback" | "type-argument" | "name" }
  | { readonly chosen?: undefined; readonly tied: readonly C[] };

function isNamed(candidate: Candidate, name: string): boolean {
  return candidate.name === name || !!candidate.aliases?.includes(name);
}

/** Whether a bean has this name, alias or qualifier. */
export function qualifies(candidate: Candidate, qualifier: string): boolean {
  return isNamed(candidate, qualifier) || !!candidate.qualifiers?.includes(qualifier);
}

/** What an injection point or a lookup says, besides its type. */
export interface Request<C> {
  readonly name?: string;
  readonly qualifier?: string;
  /** Whether a candidate fits only because it leaves open a type argument that is asked for. */
  readonly isGeneric?: (candidate: C) => boolean;
}

/**
 * Filters by qualifier. Then it prefers the primary, the only one that is no fallback, the only one that is declared with
 * the very type arguments, and last the one with the point's name.
 */
export function choose<C extends Candidate>(
  candidates: readonly C[],
  { name, qualifier, isGeneric }: Request<C>,
): Choice<C> {
  const fitting = qualifier === undefined ? candidates : candidates.filter((each) => qualifies(each, qualifier));
  if (fitting.length === 1) return { chosen: fitting[0]!, by: candidates.length > 1 ? "qualifier" : "only" };

  const primary = fitting.filter((each) => each.primary);
  if (primary.length === 1) return { chosen: primary[0]!, by: "primary" };
  // As in Spring, two primaries are a mistake that no later step hides.
  if (primary.length > 1) return { tied: primary };

  const regular = fitting.filter((each) => !each.fallback);
  if (regular.length === 1) return { chosen: regular[0]!, by: "fallback" };

  const preferred = regular.length ? regular : fitting;
  const exact = preferred.filter((each) => !isGeneric?.(each));
  if (exact.length === 1) return { chosen: exact[0]!, by: "type-argument" };

  const named = name === undefined ? undefined : fitting.find((each) => isNamed(each, name));
  const hasLost = named && exact.length > 0 && isGeneric?.(named);
  return named && !hasLost ? { chosen: named, by: "name" } : { tied: exact.length ? exact : preferred };
}
