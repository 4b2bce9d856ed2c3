// The engine's side of ../watchers.ts.
import type { Link } from "../../core/table.js";
import { transactions, type OpenTransaction, type WatchedCall } from "../watchers.js";
import { storage } from "./call-frame.js";

/** Hands `propagate` a body that the watchers have wrapped, and tells them how the call ended. */
export function runWatched(method: string, body: Link, propagate: (body: Link) => Promise<unknown>): Promise<unknown> {
  let calls: WatchedCall[];
  try {
    calls = [...transactions.watchers].flatMap((watcher) => watcher.watch(method) ?? []);
  } catch (refusal) {
    return Promise.reject(refusal);
  }
  if (calls.length === 0) return propagate(body);
  const wrap =
    (inner: Link, call: WatchedCall): Link =>
    (target, ...args) =>
      call.around(storage.getStore()!, async () => inner(target, ...args));
  return propagate(calls.reduceRight(wrap, body)).then(
    (result) => {
      for (const call of calls) call.ended?.(undefined);
      return result;
    },
    (error: unknown) => {
      for (const call of calls) call.ended?.({ error });
      throw error;
    },
  );
}

/** Frees `work` from whatever the watchers carry along with their caller. */
export function detachedFromWatchers(work: () => unknown): () => unknown {
  return [...transactions.watchers].reduce(
    (inner, watcher) => (watcher.detach ? () => watcher.detach!(inner) : inner),
    work,
  );
}

export function openTransactions(): OpenTransaction[] {
  const innermost = storage.getStore();
  const open: OpenTransaction[] = [];
  for (let frame = innermost; frame; frame = frame.parent) {
    const transaction = frame.unit?.transaction;
    // A frame that another of its manager hides is suspended, or is the same transaction again.
    if (!transaction || transaction.released || innermost!.of(frame.engine!) !== frame) continue;
    const level = transaction.definition.isolation ?? frame.engine!.driver.defaultIsolation;
    const readsSnapshot = !/COMMITTED$/.test(level ?? "");
    open.push({ status: frame, begunAt: transaction.begunAt, readsSnapshot });
  }
  return open;
}
