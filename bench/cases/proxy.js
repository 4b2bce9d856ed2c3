import path from "node:path";
import { bench } from "../harness/programs.js";
import { atMost, compare, interleave, runProgram } from "../harness/rounds.js";

export async function* proxy({ rounds }) {
  for (const depth of [1, 3]) {
    const run = (contender) => runProgram(path.join(bench, "programs/proxy.js"), { args: [contender, String(depth)] });
    const results = await interleave({ "ES Proxy": "es-proxy", weftly: "weftly" }, rounds, run);
    yield compare(
      `A ProxyFactory call with ${depth === 1 ? "one interceptor" : "three interceptors"}`,
      "ns",
      results,
      atMost(0.5),
    );
  }
}
