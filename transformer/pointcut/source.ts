import type { Finding } from "../messages/finding.js";
import type { PointcutSource } from "../model/advice.js";
import type { Place } from "../model/place.js";
import type { Span } from "./syntax.js";

export type Source = PointcutSource;

/** Stops the reading of one pointcut at its first fault. */
export class Refusal extends Error {
  readonly finding: Finding;

  constructor(finding: Finding) {
    super(finding.message);
    this.finding = finding;
  }
}

/** Runs `read`, and reports the fault that stops it. */
export function reporting<T>(report: (finding: Finding) => void, read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    report(error.finding);
    return undefined;
  }
}

export function textOf(source: Source, span: Span): string {
  return source.expression.slice(span.start, span.end).replace(/\s+/g, " ");
}

/** The place of a part of the expression, and two lines that point at it. */
export function locate(source: Source, span: Span): { at: Place; excerpt: readonly string[] } {
  return { at: placeOf(source, span), excerpt: excerptOf(source.expression, span) };
}

function placeOf({ expression, at, text }: Source, span: Span): Place {
  if (!text) return at;
  const lines = expression.slice(0, span.start).split("\n");
  return {
    file: text.file,
    start: text.start + span.start,
    length: Math.max(1, span.end - span.start),
    line: text.line + lines.length - 1,
    column: (lines.length === 1 ? text.column : 1) + lines.at(-1)!.length,
  };
}

const REACH = 60;

function excerptOf(expression: string, { start, end }: Span): string[] {
  const before = (start > REACH ? "…" : "") + expression.slice(Math.max(0, start - REACH), start);
  const after = expression.slice(start, start + REACH) + (expression.length > start + REACH ? "…" : "");
  const pointer = " ".repeat(before.length) + "^".repeat(Math.max(1, Math.min(end - start, REACH)));
  return [(before + after).replace(/\s/g, " "), pointer];
}
