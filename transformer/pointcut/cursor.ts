import { pointcutSyntax, pointcutTooLarge } from "../messages/aspects.js";
import { locate, Refusal, type Source } from "./source.js";
import type { Span } from "./syntax.js";

export const MAX_LENGTH = 10_000;
export const MAX_DEPTH = 100;

const SPACE = /\s*/y;
const TOKEN = /[\p{ID_Continue}$]{1,40}|&&|\|\||\.+|[^]/uy;

/** A position in a pointcut. Names are sensitive to white space, so there is no separate list of tokens. */
export class Cursor {
  /** The end of what was last taken. */
  position = 0;
  readonly #source: Source;
  #depth = 0;

  constructor(source: Source) {
    this.#source = source;
    const { length } = source.expression;
    if (length > MAX_LENGTH) {
      const problem = `It has ${length} characters, and the limit is ${MAX_LENGTH}.`;
      throw new Refusal(pointcutTooLarge({ at: source.at, problem }));
    }
  }

  /** Where the next token starts. */
  get next(): number {
    SPACE.lastIndex = this.position;
    SPACE.test(this.#source.expression);
    return SPACE.lastIndex;
  }

  get ended(): boolean {
    return this.next === this.#source.expression.length;
  }

  /** What a text or a sticky expression matches next, if anything. */
  peek(token: string | RegExp, from = this.next): string | undefined {
    if (typeof token === "string") return this.#source.expression.startsWith(token, from) ? token : undefined;
    token.lastIndex = from;
    return token.exec(this.#source.expression)?.[0];
  }

  take(token: string | RegExp, from = this.next): string | undefined {
    const text = this.peek(token, from);
    if (text !== undefined) this.position = from + text.length;
    return text;
  }

  /** Like `take`, with no white space before the token. */
  takeAdjacent(token: string | RegExp): string | undefined {
    return this.take(token, this.position);
  }

  expect(token: string, expected = `'${token}'`): void {
    if (!this.take(token)) this.fail(expected);
  }

  /** Reads `(a, b)`. */
  list<T>(item: () => T): T[] {
    this.expect("(");
    if (this.take(")")) return [];
    const items = this.series(",", item);
    this.expect(")", "',' or ')'");
    return items;
  }

  /** Reads one operand, or several that `operator` joins. */
  joined<Kind extends string, T>(
    kind: Kind,
    operator: RegExp,
    operand: () => T,
  ): T | (Span & { kind: Kind; operands: T[] }) {
    const start = this.next;
    const operands = this.series(operator, operand);
    return operands.length === 1 ? operands[0] : { kind, operands, ...this.since(start) };
  }

  /** Reads operands for as long as `operator` follows. */
  series<T>(operator: string | RegExp, operand: () => T): [T, ...T[]] {
    const operands: [T, ...T[]] = [operand()];
    while (this.take(operator)) operands.push(operand());
    return operands;
  }

  since(start: number): Span {
    return { start, end: this.position };
  }

  nested<T>(read: () => T): T {
    if (++this.#depth > MAX_DEPTH) {
      const problem = `It is nested more than ${MAX_DEPTH} levels deep.`;
      throw new Refusal(pointcutTooLarge({ at: this.#source.at, problem }));
    }
    const result = read();
    this.#depth--;
    return result;
  }

  fail(expected: string, hint?: string): never {
    const [start, token] = [this.next, this.peek(TOKEN)];
    const found = token === undefined ? "the pointcut ends" : `found '${token}'`;
    this.refuse({ start, end: start + (token?.length ?? 0) }, `Expected ${expected}, but ${found}.`, hint);
  }

  refuse(span: Span, problem: string, hint?: string): never {
    throw new Refusal(pointcutSyntax({ ...locate(this.#source, span), column: span.start + 1, problem, hint }));
  }
}
