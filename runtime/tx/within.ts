/** Whether `work` ends within `seconds`. It rejects if `work` does so in that time. */
export function within(seconds: number, work: PromiseLike<unknown>): Promise<boolean> {
  return new Promise((resolve, reject) => {
    // After a busy spell, timers run before the socket is read, and the answer may be waiting there.
    const timer = setTimeout(() => setImmediate(resolve, false), seconds * 1000);
    Promise.resolve(work)
      .then(() => resolve(true), reject)
      .finally(() => clearTimeout(timer));
  });
}
