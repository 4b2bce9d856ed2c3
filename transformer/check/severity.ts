// What becomes of a warning: a comment may silence it, and the `strict` option may make it an error.
import { unusedIgnore } from "../messages/annotations.js";
import type { Finding } from "../messages/finding.js";
import type { IgnoreComment } from "../model/model.js";
import type { WeftlyOptions } from "../options.js";

export function underStrict(finding: Finding, strict: WeftlyOptions["strict"]): Finding {
  return strict === "all" || (strict && !finding.lenient) ? { ...finding, severity: "error" } : finding;
}

const isBelow = ({ at, firstLine, lastLine }: IgnoreComment, finding: Finding): boolean =>
  finding.at.file === at.file && firstLine <= finding.at.line && finding.at.line <= lastLine;

const isNamedBy = ({ id }: IgnoreComment, finding: Finding): boolean =>
  id === finding.id || id.replace(/^ts/i, "") === String(finding.code);

/** The findings without the warnings that comments silence, and with one for each comment that silences nothing. */
export function withoutIgnored(findings: readonly Finding[], comments: readonly IgnoreComment[]): Finding[] {
  const silences = (comment: IgnoreComment, finding: Finding): boolean =>
    finding.severity === "warning" && isBelow(comment, finding) && isNamedBy(comment, finding);
  const unused = comments
    .filter((comment) => !findings.some((finding) => silences(comment, finding)))
    .map((comment) => {
      const below = findings.filter((finding) => isBelow(comment, finding));
      const isError = below.some((finding) => isNamedBy(comment, finding));
      const other = below.find(({ severity }) => severity === "warning")?.id;
      return unusedIgnore({ at: comment.at, id: comment.id, isError, other });
    });
  return [...findings.filter((finding) => !comments.some((comment) => silences(comment, finding))), ...unused];
}
