/** Transactions set `around`, so that a commit can wait for the listeners of an event that nobody awaits. */
export const publishing: { around?: (published: Promise<void>) => Promise<void> } = {};
