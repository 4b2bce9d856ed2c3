import { placeholderAt } from "../../../runtime/environment/placeholders.js";

/** What is wrong with the way that a text's placeholders are written, if anything. */
export function placeholderProblem(text: string): string | undefined {
  for (let start = text.indexOf("${"); start >= 0; start = text.indexOf("${", start + 1)) {
    const found = placeholderAt(text, start);
    if (text[start - 1] === "\\") start = found ? found.end - 1 : start;
    else if (!found) return `The placeholder in ${JSON.stringify(text)} is not closed.`;
    else if (!found.key.trim()) return `A placeholder in ${JSON.stringify(text)} has no key.`;
  }
  return /#\{.*\}/s.test(text) ? "#{...} is Spring's expression language, which Weftly does not have." : undefined;
}
