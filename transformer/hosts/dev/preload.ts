// Runs inside the program that `weftly dev` starts, before its entry point.
import { subscribe } from "node:diagnostics_channel";
import { setTimeout as delay } from "node:timers/promises";
import { DEV_MARK, type Order, type Report } from "./messages.js";

/** How long a program's own signal handlers get to end it, before its contexts are closed for it. */
const GRACE_MS = 2000;

/** The runtime lists its contexts here while they are open. */
const contexts = new Set<{ close(): Promise<void> }>();
let isStopping = false;

async function stop(hasOwnHandler: () => boolean): Promise<void> {
  if (isStopping) return;
  isStopping = true;
  if (hasOwnHandler()) await delay(GRACE_MS, undefined, { ref: false });
  for (const context of [...contexts].reverse()) await context.close().catch(console.error);
  process.exit();
}

/** The signal is only announced, because Windows would end the process without running any handler. */
const stopAsOnSigterm = (): Promise<void> => stop(() => process.emit("SIGTERM", "SIGTERM"));

function reportResources(): void {
  const reported = new Set<unknown>();
  subscribe("weftly.resource", (file) => {
    if (!reported.has(file) && process.connected)
      process.send?.({ weftly: "resource", file: String(file) } satisfies Report);
    reported.add(file);
  });
}

if (process.env[DEV_MARK]) {
  delete process.env[DEV_MARK];
  Object.assign(globalThis, { [Symbol.for("weftly.openContexts")]: contexts });
  reportResources();
  process.once("SIGINT", () => void stop(() => process.listenerCount("SIGINT") > 0));
  process.once("disconnect", () => void stopAsOnSigterm());
  // Node starts up while the project is still being compiled.
  await new Promise<void>((start) =>
    process.on("message", (order: Order | undefined) => {
      if (order?.weftly === "start") start();
      if (order?.weftly === "stop") void stopAsOnSigterm();
    }),
  );
  // A program that has finished its work must end, as it would without `weftly dev`.
  process.channel?.unref();
}
