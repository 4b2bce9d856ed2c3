// The form of output that test runners and `weftly dev` use. Each piece of the user's code appears in it exactly once,
// so a breakpoint has one place to stop, and a coverage tool counts what it would count without Weftly.
import type TS from "typescript";
import type { FileEdits, MemberEdits } from "../lower/edits.js";

/** A chain that finds no copy of an advice calls the advice itself, with a real join point. */
function plainMember({ copies: _copies, woven, ...rest }: MemberEdits): MemberEdits {
  return { ...rest, woven: woven && { ...woven, isUncounted: true } };
}

export function inPlainForm(edits: FileEdits | undefined): FileEdits | undefined {
  const classes = edits?.classes.map((type) => ({
    ...type,
    members: type.members.map(plainMember),
    thunks: type.thunks.map((thunk) => ({ ...thunk, isUncounted: true as const })),
  }));
  return edits && classes && { ...edits, classes };
}

/**
 * Istanbul, on which Jest and Vitest build their reports, counts any generated code that shares a line with the user's.
 * `@preserve` carries the hint through Vite's own transform.
 */
export function hideFromIstanbul<Node extends TS.Node>(ts: typeof TS, node: Node): Node {
  const hint = " istanbul ignore next -- @preserve ";
  return ts.addSyntheticLeadingComment(node, ts.SyntaxKind.MultiLineCommentTrivia, hint);
}
