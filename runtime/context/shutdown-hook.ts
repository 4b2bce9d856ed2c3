import type { Container } from "../core/container.js";
import { close } from "../core/lifecycle.js";

/** Closes the context on SIGTERM or SIGINT, and then lets the signal end the process unless others handle it. */
export function shutdownHook(container: Container): void {
  const { process } = globalThis;
  const signals = ["SIGTERM", "SIGINT"];
  const handle = async (signal: string): Promise<void> => {
    await close(container).catch(console.error);
    if (!process.listenerCount(signal)) process.kill(process.pid, signal);
  };
  const listen = (): void => signals.forEach((signal) => process?.on?.(signal, handle));
  if (container.state === "new") container.on("configure", listen);
  else if (container.state !== "closed") listen();
  container.on("closed", () => signals.forEach((signal) => process?.off?.(signal, handle)));
}
