// Usage: npm run bench -- [case...] [--rounds 5] [--no-peers] [--json]
import os from "node:os";
import { parseArgs } from "node:util";
import { advice } from "./cases/advice.js";
import { build, watch } from "./cases/build.js";
import { bundle } from "./cases/bundle.js";
import { metadata, settingsFile } from "./cases/footprint.js";
import { growth } from "./cases/growth.js";
import { deliveries } from "./cases/jobs.js";
import { prototypes, singleton } from "./cases/lookup.js";
import { dev, native, testFiles } from "./cases/loop.js";
import { heap, promises, unmatched } from "./cases/overhead.js";
import { proxy } from "./cases/proxy.js";
import { cache, validation } from "./cases/ready.js";
import { bundledStart, start } from "./cases/start.js";
import { postgres, transactions } from "./cases/transactions.js";
import { installPeers } from "./harness/programs.js";

const CASES = {
  advice,
  promises,
  unmatched,
  proxy,
  start,
  "bundled-start": bundledStart,
  singleton,
  prototypes,
  transactions,
  postgres,
  deliveries,
  cache,
  validation,
  bundle,
  build,
  watch,
  growth,
  metadata,
  "settings-file": settingsFile,
  native,
  dev,
  testFiles,
  heap,
};

const { values: flags, positionals } = parseArgs({
  options: { rounds: { type: "string", default: "5" }, "no-peers": { type: "boolean" }, json: { type: "boolean" } },
  allowPositionals: true,
});
const rounds = Number(flags.rounds);
if (positionals.some((name) => !Object.hasOwn(CASES, name)) || !(Number.isInteger(rounds) && rounds > 0)) {
  console.error(`Usage: npm run bench -- [${Object.keys(CASES).join(" | ")}]... [--rounds 5] [--no-peers] [--json]`);
  process.exit(2);
}

/** The first contender is the baseline. It, Weftly and the decorator need no package. */
const only = (contenders) =>
  Object.fromEntries(
    Object.entries(contenders).filter(
      ([name], index) => !flags["no-peers"] || index === 0 || name.startsWith("weftly") || name === "decorator",
    ),
  );

const figure = (number) => Number(number.toPrecision(3)).toLocaleString("en");

function print({ work, unit, contenders, targets, isAbsolute }) {
  console.log(`\n${work}`);
  contenders.forEach(({ name, value, ratio, low, high }, index) => {
    const relative =
      index === 0 || isAbsolute
        ? ""
        : `${figure(ratio).padStart(7)} times${low < high ? ` (${figure(low)} to ${figure(high)})` : ""}`;
    console.log(`  ${name.padEnd(26)}${figure(value).padStart(9)} ${unit.padEnd(10)}${relative}`.trimEnd());
  });
  for (const { text, met } of targets) console.log(`  Target, ${text}: ${met ? "met" : "MISSED"}`);
}

installPeers();
if (!flags.json)
  console.log(`Node ${process.version}, ${os.availableParallelism()} cores of ${os.cpus()[0].model}, ${rounds} rounds`);
for (const name of positionals.length > 0 ? positionals : Object.keys(CASES)) {
  for await (const row of CASES[name]({ rounds, only })) {
    if (flags.json) console.log(JSON.stringify(row));
    else print(row);
  }
}
