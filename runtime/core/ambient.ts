// An ambient scope follows a chain of async calls: the current transaction, say, or the current request.

/** What holds an ambient scope. An `AsyncLocalStorage` fits. */
export interface AmbientStorage {
  getStore(): unknown;
  run<T>(store: never, work: () => T): T;
}

const storages: AmbientStorage[] = [];

const isEntered = (storage: AmbientStorage): boolean => storage.getStore() !== undefined;

/** Registers a storage for the life of the process, so that `outsideAmbientScopes` leaves it too. */
export function ambient<S extends AmbientStorage>(storage: S): S {
  storages.push(storage);
  return storage;
}

export function isInAmbientScope(): boolean {
  return storages.some(isEntered);
}

/** Runs `work`, with the promises and timers that it starts, outside the caller's transaction, request and the like. */
export function outsideAmbientScopes<T>(work: () => T): T {
  const leaveFirst = (rest: () => T, storage: AmbientStorage) => (): T => storage.run(undefined as never, rest);
  return storages.filter(isEntered).reduce(leaveFirst, work)();
}
