import type { Code, Construct } from "./code.js";
import { block, list, tallList } from "./layout.js";
import { access, isIdentifier, quote, type ModuleScope } from "./module-scope.js";

/** The names that `CONTAINER`, `SIGNATURE` and `NEXT` have where a chain step is printed. */
export type Locals = Partial<Record<"container" | "signature" | "next", () => string>>;

export function propertyKey(name: string): string {
  // Written plainly, this key would set the prototype.
  if (name === "__proto__") return '["__proto__"]';
  return isIdentifier(name) ? name : quote(name);
}

function printConstruct(scope: ModuleScope, code: Construct, print: (inner: Code) => string, locals: Locals): string {
  switch (code.$code) {
    case "import":
      return scope.module(code.module) + access(code.name);
    case "call":
      return print(code.callee) + list("(", code.args.map(print), ")");
    case "member":
      return print(code.object) + (typeof code.key === "string" ? access(code.key) : `[${print(code.key)}]`);
    case "class":
      return scope.class(code.key);
    case "maker": {
      const localName = scope.localNames();
      const names = Array.from({ length: code.arity }, (_, index) => localName(`make${index}`));
      return `(${names.join(", ")}) => () => new ${scope.class(code.key)}(${names.map((name) => `${name}()`).join(", ")})`;
    }
    case "module":
      // A bundler may turn an ES module into CommonJS, where only `__filename` tells the truth.
      return code.commonJs ? "__filename" : '[import.meta.url, typeof __filename === "string" ? __filename : ""]';
    case "symbol":
      return scope.symbol(code.name);
    case "entries":
      return list(
        "{",
        code.entries.map(([name, value]) => `${propertyKey(name)}: ${print(value)}`),
        "}",
      );
    case "regex":
      return `new RegExp(${quote(code.source)}, ${quote(code.flags)})`;
    case "name":
      return code.name;
    case "rows":
      return tallList("[", code.rows.map(print), "]");
    case "one-line":
      return print(code.data)
        .replace(/,?\n *(?=[\]})])|(?<=[[{(])\n */g, "")
        .replace(/\n */g, " ");
    case "function": {
      const body = code.body.map((fragment) => (typeof fragment === "string" ? fragment : print(fragment)));
      return scope.function(`(${code.parameters}) ${block([body.join("")])}`, ...code.name);
    }
    case "local":
      return locals[code.name]?.() ?? "undefined";
  }
}

/** JavaScript text for an expression. */
export function printCode(scope: ModuleScope, code: Code, locals: Locals = {}): string {
  if (typeof code === "string") return quote(code);
  if (typeof code !== "object" || code === null) return String(code);
  const print = (inner: Code): string => printCode(scope, inner, locals);
  if (Array.isArray(code)) return list("[", code.map(print), "]");
  if ("$code" in code) return printConstruct(scope, code as Construct, print, locals);
  const entries = Object.entries(code).filter(([, value]) => value !== undefined);
  return printConstruct(scope, { $code: "entries", entries }, print, locals);
}
