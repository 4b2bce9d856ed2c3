import path from "node:path";
import { bench } from "../harness/programs.js";
import { atMost, compare, interleave, runProgram } from "../harness/rounds.js";

export async function* proxy({ rounds }) {
  for (const stack of ["1 interceptor", "3 interceptors", "1 interceptor that passes its invocation on"]) {
    const run = (contender) => runProgram(path.join(bench, "programs/proxy.js"), { args: [contender, stack] });
    const results = await interleave({ "ES Proxy": "es-proxy", weftly: "weftly" }, rounds, run);
    yield compare(`A ProxyFactory call with ${stack}`, "ns", results, atMost(0.5));
  }
}
