/** What most likely compiled the code in Weftly's place, and what to use instead. */
function likelyCause(): [tool: string, fix: string] {
  const { env = {}, execArgv = [], versions } = (globalThis.process ?? {}) as Partial<NodeJS.Process>;
  // Deno would ask the user before it shows the environment.
  if (versions?.deno) return ["Deno or plain tsc", 'Run the output of "weftly build"'];
  if (env.JEST_WORKER_ID) return ["another transform under Jest", 'Set preset: "weftly", and remove that transform'];
  if (env.VITEST) return ["Vitest", "Add weftly/vite to its plugins"];
  if (versions?.bun) return ["Bun or plain tsc", 'Preload weftly/bun, or run the output of "weftly build"'];
  if (/\btsx\b/.test(execArgv.join())) return ["tsx", 'Use "weftly dev" or "node --import weftly/register"'];
  return [
    "plain tsc, or a bundler without a plugin such as weftly/vite",
    'Build with "weftly build"; "weftly init" checks the set-up',
  ];
}

/** Code that needs Weftly's build step ran without it. */
export class NotTransformedError extends Error {
  override readonly name = "NotTransformedError";

  constructor(what: string) {
    const [tool, fix] = likelyCause();
    super(`${what} was not compiled by Weftly, so it would have no effect. It probably went through ${tool}. ${fix}.`);
  }
}
