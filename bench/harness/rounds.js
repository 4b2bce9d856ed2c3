// Runs contenders in turn, each in a process of its own, and compares them round by round.
import { execFileSync } from "node:child_process";

/** Without the variables that slow every Node process down, which would bring all ratios closer to 1. */
export const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, NODE_OPTIONS: undefined };

/** Runs a program whose last line is `{ value, check }` as JSON. */
export function runProgram(program, { args = [], flags = [] } = {}) {
  const output = execFileSync(process.execPath, [...flags, program, ...args], { encoding: "utf8", env });
  return JSON.parse(output.trim().split("\n").at(-1));
}

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/** Each contender's values, one for each round. Every contender must compute the same `check`. */
export async function interleave(contenders, rounds, run = runProgram) {
  const names = Object.keys(contenders);
  const results = Object.fromEntries(names.map((name) => [name, []]));
  let expected;
  for (let round = 0; round < rounds; round++) {
    // Each round starts with another contender, so that none always follows the same one.
    for (const name of names.map((_, index) => names[(index + round) % names.length])) {
      const result = await run(contenders[name], name);
      const check = JSON.stringify(result.check);
      if (check !== (expected ??= check))
        throw new Error(`${name} computed ${check}, but ${names[0]} computed ${expected}.`);
      results[name].push(result);
    }
  }
  return results;
}

/** One row of the report: each contender against the first, with the spread of the rounds' ratios. */
export function compare(work, unit, results, targets, pick = ({ value }) => value) {
  const values = Object.entries(results).map(([name, rounds]) => [name, rounds.map(pick)]);
  const [, base] = values[0];
  const contenders = values.map(([name, own]) => {
    const ratios = own.map((value, round) => value / base[round]);
    return { name, value: median(own), ratio: median(ratios), low: Math.min(...ratios), high: Math.max(...ratios) };
  });
  const byName = Object.fromEntries(contenders.map((contender) => [contender.name, contender]));
  return {
    work,
    unit,
    contenders,
    targets: Object.entries(targets).map(([text, holds]) => ({ text, met: holds(byName) })),
  };
}

export const atMost = (limit) => ({ [`at most ${limit} times`]: ({ weftly }) => weftly.ratio <= limit });
