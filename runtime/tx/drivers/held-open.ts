/** A transaction of a library that offers only `transaction(callback)`, kept open until `end` is called. */
export interface HeldTransaction<T> {
  readonly transaction: T;
  /** Commits or rolls back. Only the first call does anything. */
  end(commit: boolean): Promise<void>;
}

const ROLL_BACK = new Error("The transaction is rolled back.");

export function heldOpen<T>(
  start: (work: (transaction: T) => Promise<void>) => PromiseLike<unknown>,
): Promise<HeldTransaction<T>> {
  return new Promise((begun, failed) => {
    let open = true;
    const work = (transaction: T): Promise<void> =>
      new Promise((keep, undo) => {
        const end = async (commit: boolean): Promise<void> => {
          if (!open) return;
          open = false;
          if (commit) keep();
          else undo(ROLL_BACK);
          await ended.catch((error) => (error === ROLL_BACK ? undefined : Promise.reject(error)));
        };
        begun({ transaction, end });
      });
    const ended = Promise.resolve(start(work));
    ended.catch(failed);
  });
}
