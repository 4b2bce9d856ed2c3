// Finds the statements of a PostgreSQL or SQLite script that begin or end a transaction. In both, only a top-level
// statement can end an explicit transaction: a procedure or trigger cannot.

/** `"end"` is a commit or a whole rollback. `COMMIT AND CHAIN` is an end and then a begin. */
export type TransactionControl = "begin" | "end";

export type SqlDialect = "postgres" | "sqlite";

const WORD = /[a-z_\x80-\uffff][\w$\x80-\uffff]*/.source;
const SHARED = [/--[^\n\r]*/, /\/\*/, /'[^']*'/, /"[^"]*"/, /;/].map(({ source }) => source);
const tokens = (...own: RegExp[]): RegExp =>
  new RegExp([...own.map(({ source }) => source), ...SHARED, WORD].join("|"), "gi");

const TOKENS = {
  postgres: tokens(/e'[^'\\]*(?:(?:\\[^]|'')[^'\\]*)*'/, /\$(?:[a-z_\x80-\uffff][\w\x80-\uffff]*)?\$/),
  sqlite: tokens(/`[^`]*`/, /\[[^\]]*\]/),
};

const NONE: readonly TransactionControl[] = [];

/** What `sql` would do to the transaction, in order. */
export function transactionControls(sql: string, dialect: SqlDialect): readonly TransactionControl[] {
  // The manager's own statements are the commonest that hold one of these words.
  if (sql === "BEGIN" || sql === "COMMIT") return [sql === "BEGIN" ? "begin" : "end"];
  if (/^\s*(?:select|insert|update|delete|with)\b/i.test(sql) && !sql.includes(";")) return NONE;
  if (!/begin|start|commit|end|rollback|abort|prepare/i.test(sql)) return NONE;
  const controls: TransactionControl[] = [];
  let words: string[] = [];
  // The body of a trigger or of a BEGIN ATOMIC function holds semicolons, and closes with END.
  let inBody = false;
  let previous = ";";
  for (const token of wordsAndSemicolons(sql, dialect)) {
    if (inBody) {
      inBody = !(token === "end" && (previous === ";" || previous === "atomic"));
    } else if (token === ";") {
      controls.push(...controlsOf(words));
      words = [];
    } else {
      if (words.length < 5) words.push(token);
      const opensBody =
        dialect === "sqlite"
          ? token === "begin" && words.includes("trigger")
          : token === "atomic" && previous === "begin";
      inBody = opensBody && words[0] === "create";
    }
    previous = token;
  }
  return [...controls, ...controlsOf(words)];
}

function controlsOf(words: readonly string[]): readonly TransactionControl[] {
  const statement = words.join(" ");
  if (/^(begin|start transaction)\b/.test(statement)) return ["begin"];
  if (statement === "prepare transaction") return ["end"];
  if (!/^(commit|end|rollback|abort)\b/.test(statement) || words.includes("to") || words[1] === "prepared") return NONE;
  return statement.endsWith("and chain") ? ["end", "begin"] : ["end"];
}

function* wordsAndSemicolons(sql: string, dialect: SqlDialect): Generator<string> {
  const pattern = new RegExp(TOKENS[dialect]);
  for (let match = pattern.exec(sql); match; match = pattern.exec(sql)) {
    const [token] = match;
    if (token === "/*") pattern.lastIndex = endOfComment(sql, pattern.lastIndex, dialect === "postgres");
    else if (token.startsWith("$")) pattern.lastIndex = after(sql, token, pattern.lastIndex);
    else if (!/^(?:--|e?'|["`[])/i.test(token)) yield token.toLowerCase();
  }
}

function after(sql: string, closing: string, from: number): number {
  const index = sql.indexOf(closing, from);
  return index < 0 ? sql.length : index + closing.length;
}

function endOfComment(sql: string, from: number, nests: boolean): number {
  if (!nests) return after(sql, "*/", from);
  const marks = /\/\*|\*\//g;
  marks.lastIndex = from;
  for (let depth = 1; depth > 0;) {
    const mark = marks.exec(sql);
    if (!mark) return sql.length;
    depth += mark[0] === "/*" ? 1 : -1;
  }
  return marks.lastIndex;
}
