// The pattern of one message.
import { IntlMessageFormat } from "intl-messageformat";

type Elements = ReturnType<IntlMessageFormat["getAst"]>;

/** By the number that the parser gives each kind of argument. */
const STYLED = new Map([
  [2, { styles: ["integer", "percent"], skeletons: "{0, number, ::.00} or {0, number, ::currency/EUR}" }],
  [3, { styles: ["short", "medium", "long", "full"], skeletons: "{0, date, ::yyyyMMdd}" }],
  [4, { styles: ["short", "medium", "long", "full"], skeletons: "{0, time, ::HHmm}" }],
]);

/** Messages often hold HTML, which is not to be read as rich-text tags. */
export function compilePattern(pattern: string, locale: string): IntlMessageFormat {
  return new IntlMessageFormat(pattern, locale, undefined, { ignoreTag: true });
}

// The formatter ignores a style that it does not know, such as Java's `#.##` or `dd.MM.yyyy`.
function styleProblem(elements: Elements): string | undefined {
  for (const element of elements) {
    const known = STYLED.get(element.type);
    const style = "style" in element ? element.style : undefined;
    if (known && typeof style === "string" && !known.styles.includes(style)) {
      return `the style "${style}" is not supported. Write ${known.styles.join(", ")}, or a skeleton: ${known.skeletons}.`;
    }
    for (const { value } of "options" in element ? Object.values(element.options) : []) {
      const problem = styleProblem(value);
      if (problem) return problem;
    }
  }
  return undefined;
}

/** What is wrong with a pattern, and the fix. */
export function patternProblem(pattern: string): string | undefined {
  try {
    return pattern.includes("{") ? styleProblem(compilePattern(pattern, "en").getAst()) : undefined;
  } catch (error) {
    const hint = /,\s*choice\s*,/.test(pattern)
      ? "In place of choice, write {0, plural, one {# item} other {# items}}."
      : "For a plain brace, write '{'.";
    return `${(error as Error).message.toLowerCase().replaceAll("_", " ")}. ${hint}`;
  }
}
