// Loaded into each bank process, so that the bank needs no code for being measured.
import { subscribe } from "node:diagnostics_channel";

let requests = [];

subscribe("http.server.request.start", ({ request }) => requests.push(new WeakRef(request)));

process.on("message", () => {
  globalThis.gc();
  requests = requests.filter((request) => request.deref());
  globalThis.gc();
  process.send({ heap: process.memoryUsage().heapUsed, retained: requests.length });
});
process.on("disconnect", () => process.kill(process.pid, "SIGKILL"));
process.channel.unref();
