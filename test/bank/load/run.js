// npm run load [-- --requests=50000 --clients=100 --seconds=900]
import { inspect, parseArgs } from "node:util";
import { figuresOf, judge } from "./judge.js";
import { runScenario } from "./scenario.js";

const LIMITS = { requests: [50_000, 2000, 1_000_000], clients: [100, 2, 200], seconds: [900, 1, 7200] };

const { values } = parseArgs({
  options: Object.fromEntries(Object.keys(LIMITS).map((name) => [name, { type: "string" }])),
});
const options = Object.entries(LIMITS).map(([name, [usual, least, most]]) => {
  const value = Number(values[name] ?? usual);
  if (Number.isInteger(value) && value >= least && value <= most) return [name, value];
  console.error(`--${name} must be a whole number from ${least} to ${most}.`);
  process.exit(2);
});

const outcome = await runScenario(Object.fromEntries(options));
console.log(`${figuresOf(outcome).join("\n")}\n`);
for (const [promise, breaches] of Object.entries(judge(outcome))) {
  console.log(`${breaches.length > 0 ? "FAILED" : "ok    "} ${promise}`);
  if (breaches.length === 0) continue;
  console.log(`${breaches.length} in all, such as`, inspect(breaches.slice(0, 3), { depth: 3 }));
  process.exitCode = 1;
}
