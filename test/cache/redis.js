// A throwaway Redis on loopback, which a test can stop, freeze and start again.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import net from "node:net";
import { NotInstalledError } from "../support/databases.js";
import { temporaryFolder } from "../support/project.js";

async function freePort() {
  const server = net.createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

export async function startRedis() {
  const program = ["redis-server", "valkey-server"].find((name) => !spawnSync(name, ["--version"]).error);
  if (!program) throw new NotInstalledError("redis-server was not found. Install it (Debian: redis-server).");
  const port = await freePort();
  // With a log of its writes, the server comes back with the entries that it had.
  const settings = { port, bind: "127.0.0.1", dir: temporaryFolder(), save: "", appendonly: "yes" };
  const args = Object.entries(settings).flatMap(([name, value]) => [`--${name}`, String(value)]);
  let server;
  const abandon = () => server.kill("SIGKILL");
  const redis = {
    url: `redis://127.0.0.1:${port}`,
    start() {
      server = spawn(program, args, { stdio: ["ignore", "pipe", "inherit"] });
      process.on("exit", abandon);
      let log = "";
      return new Promise((resolve, reject) => {
        server.stdout.on("data", (text) => (log += text).includes("Ready to accept connections") && resolve());
        server.on("exit", () => reject(new Error(`${program} did not start:\n${log}`)));
      });
    },
    async stop() {
      process.off("exit", abandon);
      if (server.exitCode !== null) return;
      server.kill("SIGCONT");
      server.kill("SIGTERM");
      await once(server, "exit");
    },
    freeze: () => server.kill("SIGSTOP"),
    thaw: () => server.kill("SIGCONT"),
  };
  await redis.start();
  return redis;
}
