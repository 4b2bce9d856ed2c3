// Holds what the clients saw against what the database kept.
import { isDeepStrictEqual } from "node:util";
import { TICK } from "./bank-process.js";
import { OPENING_BALANCE } from "./traffic.js";

const MEGABYTE = 2 ** 20;
/** Compiled code accounts for some growth. At 50,000 requests, a leak of 210 bytes for each would exceed this. */
const HEAP_ALLOWANCE = 2 * MEGABYTE;

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

/** What a bank says when it finds a tick that the killed bank had taken. */
const CUT_SHORT = /"scheduledAt":"([^"]+)".* The process that took this tick died/;

/** The ticks from the first closing to the last that have no row. */
function ticksWithoutRun(closings) {
  const run = new Set(closings.map(({ tick }) => +tick));
  const count = Math.round((closings.at(-1)?.tick - closings[0]?.tick) / TICK);
  return Array.from({ length: count }, (_, index) => +closings[0].tick + index * TICK).filter((tick) => !run.has(tick));
}

/** The ticks that ran twice, or that did not run although neither the kill nor a long run stood in their way. */
function wrongTicks(closings, complaints) {
  if (closings.length < 2) return ["It hardly ran."];
  const killed = Date.parse(CUT_SHORT.exec(complaints)?.[1]);
  // A run ends a moment after its row is written.
  const wasBusy = (at) => closings.some(({ tick, recorded }) => tick < at && at < +recorded + TICK / 2);
  return [
    ...closings.filter(({ tick }, index) => closings.findIndex((first) => +first.tick === +tick) !== index),
    ...ticksWithoutRun(closings).filter((tick) => tick !== killed && !wasBusy(tick)),
  ];
}

/** For each promise of the bank, the facts that break it. */
export function judge(outcome) {
  const { log, accounts, transfers, audit, notifications, closings } = outcome;
  const { samples, clients, killed, held, endings, complaints } = outcome;
  const notified = new Set(notifications.map(({ request }) => request));
  const requests = new Map(log.map((request) => [request.id, request]));
  const kept = new Map(transfers.map((transfer) => [transfer.request, transfer]));
  const audited = new Map(audit.map((record) => [record.request, record]));
  const answered = log.filter(({ answer }) => answer);
  const acknowledged = answered.filter(({ path, answer }) => path === "/transfers" && answer.status === 201);
  const moved = (id, side) => sum(transfers.filter((transfer) => transfer[side] === id).map(({ amount }) => amount));
  const total = sum(accounts.map(({ balance }) => balance));
  const growth = samples[0].map(({ heap }, index) => samples.at(-1)[index].heap - heap);
  const asked = ({ request, from, to, amount }) => isDeepStrictEqual(requests.get(request)?.body, { from, to, amount });

  return {
    "every answer has the expected status": answered.filter(({ answer, expected }) => answer.status !== expected),
    "most requests are acknowledged transfers": acknowledged.length > log.length / 2 ? [] : [acknowledged.length],
    "no money is made or lost": total === accounts.length * OPENING_BALANCE ? [] : [total],
    "each balance follows from the transfers": accounts.filter(
      ({ id, balance }) => balance !== OPENING_BALANCE + moved(id, "to") - moved(id, "from"),
    ),
    "every acknowledged transfer is there": acknowledged.filter(
      ({ id, answer }) => !isDeepStrictEqual({ ...kept.get(id) }, answer.body),
    ),
    "no transfer is there twice, or after a refusal": transfers.filter(
      (transfer) => kept.get(transfer.request) !== transfer || requests.get(transfer.request)?.expected !== 201,
    ),
    "every committed transfer is notified": transfers.filter(({ request }) => !notified.has(request)),
    "no other is notified": notifications.filter(({ request, account }) => kept.get(request)?.to !== account),
    "the exclusive job runs once for each tick": wrongTicks(closings, complaints),
    "every answered request has its audit record, the rolled-back ones too": answered.filter(
      ({ id, answer }) => audited.get(id)?.outcome !== (answer.body.error ?? "ok"),
    ),
    "no request sees another's scoped bean": [
      ...transfers.filter((transfer) => !asked(transfer)),
      ...audit.filter(({ request, caller }) => requests.get(request)?.user !== caller),
      ...audit.filter((record) => audited.get(record.request) !== record),
    ],
    "requests in flight finish on SIGTERM": [
      ...held.filter(({ answer }) => !answer),
      // One that had not been read when its connection closed has left no trace.
      ...log.filter(({ id, answer, hangUp, bank }) => !answer && !hangUp && bank !== killed && audited.has(id)),
      ...log.filter(({ id, answer, hangUp, bank }) => !answer && !hangUp && bank !== killed && kept.has(id)),
    ],
    "each bank ends by its signal, with no complaint": [
      ...endings.filter((how, index) => how !== (index === 0 ? "SIGKILL" : "SIGTERM")),
      ...complaints.split("\n").filter((line) => line && !CUT_SHORT.test(line)),
    ],
    "the heap stays flat": growth.filter((bytes) => bytes > HEAP_ALLOWANCE),
    // An open connection, to a client or to the database, may remember one.
    "finished requests are let go": samples.flat().filter(({ retained }) => retained > 2 * clients + 20),
  };
}

export function figuresOf(outcome) {
  const { requests, clients, seconds, log, transfers, notifications, closings } = outcome;
  const { samples, killed, terminated, inFlight } = outcome;
  const traffic = log.filter(({ id }) => id.startsWith("r"));
  const times = traffic.flatMap(({ answer, milliseconds }) => (answer ? milliseconds : [])).sort((a, b) => a - b);
  const percentile = (share) => times[Math.floor(times.length * share)].toFixed(0);
  const lost = traffic.filter(({ answer, hangUp }) => !answer && !hangUp);
  const lostTo = (bank) => lost.filter((request) => request.bank === bank).length;
  const heaps = samples[0].map((_, index) => samples.map((sample) => (sample[index].heap / MEGABYTE).toFixed(1)));
  return [
    `${requests} requests from ${clients} clients in ${seconds.toFixed(1)} s: ${(requests / seconds).toFixed(0)} a second`,
    `Latency: median ${percentile(0.5)} ms, 99th percentile ${percentile(0.99)} ms`,
    `Transfers in the database: ${transfers.length}, and notifications: ${notifications.length}`,
    `Ticks of the exclusive job: ${closings.length} ran, and ${ticksWithoutRun(closings).length} did not`,
    `Hung up by the client: ${traffic.filter(({ answer, hangUp }) => !answer && hangUp).length}`,
    `Unanswered: ${lost.length}, of which ${lostTo(killed)} at SIGKILL and ${lostTo(terminated)} at SIGTERM`,
    `In flight on both banks at SIGTERM: ${inFlight}`,
    ...heaps.map((heap, index) => `Heap of bank ${index + 1}, from 60% to 100% of the requests: ${heap.join(", ")} MB`),
    `Finished requests still in memory: at most ${Math.max(...samples.flat().map(({ retained }) => retained))}`,
  ];
}
