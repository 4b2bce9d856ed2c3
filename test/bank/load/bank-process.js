import { fork } from "node:child_process";
import { once } from "node:events";
import http from "node:http";
import path from "node:path";
import { createInterface } from "node:readline";

const bank = path.join(import.meta.dirname, "../../../examples/bank");

/** The milliseconds between two ticks of the bank's exclusive job. On a slow machine, runs cover some of a short one. */
export const TICK = Number(process.env.WEFTLY_LOAD_TICK ?? 1000);

const SETTINGS = ["--bank.port=0", "--bank.verbose=false", `--bank.closing-interval=${TICK}`, "--bank.job-lease=8s"];

/** Starts one bank on a free port of the loopback address. `signal` kills it, and ends every wait for it. */
export async function startBank(databaseUrl, signal) {
  const child = fork(path.join(bank, "dist/serve.js"), SETTINGS, {
    cwd: bank,
    env: { ...process.env, NODE_OPTIONS: undefined, BANK_DATABASE_URL: databaseUrl },
    execArgv: ["--expose-gc", `--import=${new URL("probe.js", import.meta.url)}`],
    stdio: ["ignore", "pipe", "pipe", "ipc"],
    signal,
    killSignal: "SIGKILL",
  });
  let complaints = "";
  child.stderr.on("data", (text) => (complaints += text));
  child.on("error", (error) => signal.aborted || (complaints += error));
  const ended = new Promise((resolve) => child.on("close", (code, by) => resolve(by ?? code)));
  const unlessEnded = (promise) =>
    Promise.race([promise, ended.then((how) => Promise.reject(new Error(`A bank ended (${how}).\n${complaints}`)))]);
  const [line] = await unlessEnded(once(createInterface(child.stdout), "line"));
  const port = Number(/^Listening on http:\/\/127\.0\.0\.1:(\d+)$/.exec(line)[1]);
  const agent = new http.Agent({ keepAlive: true, timeout: 60_000 });
  void ended.then(() => agent.destroy());

  return {
    ended,
    complaints: () => complaints,
    kill: (name) => child.kill(name),
    measure: async () => (child.send("measure"), (await unlessEnded(once(child, "message")))[0]),
    /** Gives `{ status, body }`, or `undefined` if no whole answer came. With `hangUp`, it does not wait for one. */
    send({ id, user, role, path, body, hangUp }) {
      const headers = { "content-type": "application/json", "x-request-id": id, "x-user": user, "x-role": role };
      return new Promise((resolve) => {
        const request = http.request({ host: "127.0.0.1", port, path, method: body ? "POST" : "GET", headers, agent });
        request.on("error", () => resolve(undefined));
        request.on("response", (response) =>
          response.toArray().then(
            (chunks) => resolve({ status: response.statusCode, body: JSON.parse(Buffer.concat(chunks)) }),
            () => resolve(undefined),
          ),
        );
        request.end(JSON.stringify(body), () => hangUp && setTimeout(() => request.destroy(), hangUp));
      });
    },
  };
}
