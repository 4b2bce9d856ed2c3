import { ScopeNotActiveError } from "./scope-not-active.js";

/** The beans of one request, session or job. */
export class ScopedBeans {
  readonly #beans = new Map<string, unknown>();
  /** In the order that the beans were finished. */
  readonly #callbacks = new Map<string, () => Promise<void>>();
  /** Why no more beans may be made. */
  #over: string | undefined;
  #ending: Promise<void> | undefined;
  #onEnded: (() => void)[] | undefined;

  get(name: string, create: () => unknown): unknown {
    // While the scope ends, a destroy callback can still reach the beans that outlast its own.
    if (this.#beans.has(name)) return this.#beans.get(name);
    if (this.#over) throw new ScopeNotActiveError(this.#over);
    const bean = create();
    this.#beans.set(name, bean);
    return bean;
  }

  remove(name: string): unknown {
    const bean = this.#beans.get(name);
    this.#beans.delete(name);
    this.#callbacks.delete(name);
    return bean;
  }

  onDestroy(name: string, callback: () => Promise<void>): void {
    this.#callbacks.set(name, callback);
  }

  onEnded(listener: () => void): void {
    (this.#onEnded ??= []).push(listener);
  }

  /** Destroys the beans that `selects` names, last to first, and gives what their callbacks threw. */
  async destroy(selects: (name: string) => boolean = () => true): Promise<unknown[]> {
    const errors: unknown[] = [];
    for (const [name, callback] of [...this.#callbacks].reverse()) {
      if (!selects(name)) continue;
      await callback().catch((error: unknown) => errors.push(error));
      this.remove(name);
    }
    return errors;
  }

  /** Ends the scope, once. Each failing destroy callback is reported, and stops nothing. */
  end(why: string, report: (error: unknown) => void): Promise<void> {
    this.#over ??= why;
    return (this.#ending ??= this.destroy().then((errors) => {
      this.#onEnded?.forEach((listener) => listener());
      errors.forEach((error) => report(error));
    }));
  }
}

/** Runs `work` and then `end`, and settles as `work` did, unless that succeeded and ending did not. */
export async function endingAfter<T>(
  work: () => T | PromiseLike<T>,
  end: (report: (error: unknown) => void) => Promise<void>,
): Promise<T> {
  const errors: unknown[] = [];
  let result: T;
  try {
    result = await work();
  } catch (error) {
    await end((suppressed) => errors.push(suppressed));
    if (errors.length > 0 && !Reflect.set(Object(error), "suppressed", errors)) errors.forEach((e) => console.error(e));
    throw error;
  }
  await end((error) => errors.push(error));
  if (errors.length > 1) throw new AggregateError(errors, `${errors.length} scoped beans could not be destroyed.`);
  if (errors.length > 0) throw errors[0];
  return result;
}
