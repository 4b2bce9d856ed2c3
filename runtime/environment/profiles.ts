import { ConfigurationError } from "./configuration-error.js";

/** The names in a profile expression. It throws if the expression is malformed. */
export function profileNames(expression: string): string[] {
  const names = new Set<string>();
  evaluate(expression, (name) => !!names.add(name));
  return [...names];
}

/** Whether an expression such as `prod & !eu` fits. With no active profile, `default` is active. */
export function matchesProfiles(expression: string, active: readonly string[]): boolean {
  return evaluate(expression, (name) => (active.length ? active.includes(name) : name === "default"));
}

// Nothing is short-circuited, so that a malformed expression fails under every set of profiles.
function evaluate(expression: string, isActive: (name: string) => boolean): boolean {
  const tokens: string[] = expression.match(/[^\s,&|!()]+|\S/g) ?? [];
  const fail = (): never => {
    throw new ConfigurationError(`Malformed profile expression "${expression}". Write it like "a & (b | !c)".`);
  };
  const operand = (): boolean => {
    const token = tokens.shift() ?? fail();
    if (token === "!") return !operand();
    if (token === "(") return group(")");
    return /[,&|)]/.test(token) ? fail() : isActive(token);
  };
  // As in Spring, `&` and `|` have no precedence: mixing them takes parentheses.
  const group = (end?: string): boolean => {
    const values = [operand()];
    const operator = tokens[0] === "&" ? "&" : "|";
    let token;
    while ((token = tokens.shift()) === operator) values.push(operand());
    if (token !== end) fail();
    return operator === "&" ? !values.includes(false) : values.includes(true);
  };
  return group();
}
