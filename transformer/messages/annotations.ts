// 77420 to 77469: annotations that do not take effect where they seem to, and the comments that silence warnings.
import { message } from "./finding.js";

export const unusedIgnore = message<{ id: string; isError: boolean; other?: string }>(
  {
    id: "unused-ignore",
    code: 77420,
    severity: "warning",
    cause: "A `// weftly-ignore <id>` comment stands above a line that has no warning with that id.",
    fix: "Remove the comment, or give it the id of the line's warning.",
  },
  ({ id, isError, other }) => ({
    lines: isError
      ? [`${id} is an error, and a comment can silence only a warning.`, "Mend the error, and remove the comment."]
      : [
          `This comment silences nothing, as ${id ? `the next line has no warning ${id}` : "it names no warning"}.`,
          other ? `Write // weftly-ignore ${other}, or remove the comment.` : "Remove the comment.",
        ],
  }),
);
