export const DEFAULT_TEST_FILES = ["**/*.test.*", "**/*.spec.*", "**/test/**", "**/tests/**", "**/__tests__/**"];

const WILDCARDS: Record<string, string> = { "**/": "(?:[^/]+/)*", "**": ".*", "*": "[^/]*", "?": "[^/]" };

/** A test for paths that fit any of the globs, which may use `**`, `*`, `?` and `{a,b}`. */
export function globMatcher(globs: readonly string[]): (path: string) => boolean {
  const source = (glob: string): string =>
    glob.replace(/\*\*\/?|[*?]|\{[^{}]*\}|[.+^$()|[\]{}\\]/g, (token) => {
      if (token.length > 1 && token.startsWith("{"))
        return `(?:${token.slice(1, -1).split(",").map(source).join("|")})`;
      return WILDCARDS[token] ?? `\\${token}`;
    });
  const patterns = globs.map((glob) => new RegExp(`^${source(glob)}$`));
  return (path) => patterns.some((pattern) => pattern.test(path));
}
