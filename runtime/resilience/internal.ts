// What emitted code imports for @Timeout, @CircuitBreaker and @ConcurrencyLimit. It is not for users.
import type { Container } from "../core/container.js";
import { getOrAdd } from "../core/maps.js";
import type { Link } from "../core/table.js";
import { readOptions } from "../environment/annotation-options.js";
import { isSwitchedOff } from "../features/switches.js";
import { Circuit } from "./circuit-breaker.js";
import { Limit } from "./concurrency-limit.js";
import { breakerConflict, breakerOptions, limitOptions, timeoutOptions } from "./options.js";
import { withTimeout } from "./timeout.js";

/** What the build knows of one annotation on one method. */
interface Site {
  /** As in `Partner.fetch`. */
  readonly method: string;
  /** The bean, with the method unless the annotation is on the class. Steps of one group share a circuit or a limit. */
  readonly group: string;
}

interface Guard {
  run(method: string, work: () => unknown): Promise<unknown>;
}

declare module "../core/container.js" {
  interface Container {
    /** Circuits and limits by group. A chain may be bound more than once, as for each object of a prototype bean. */
    resilienceGuards?: Map<string, Guard>;
  }
}

function guarded(container: Container, key: string, make: () => Guard, method: string, next: Link): Link {
  const guard = getOrAdd((container.resilienceGuards ??= new Map<string, Guard>()), key, make);
  return (target, ...args) => guard.run(method, () => next(target, ...args));
}

function required<T>(value: T | undefined, name: string, owner: string): T {
  if (value === undefined) throw new TypeError(`Invalid options for ${owner}: '${name}' is missing.`);
  return value;
}

/** The chain step of a `@Timeout` method. */
export function timeout(container: Container, { method }: Site, duration: unknown, next: Link): Link {
  if (isSwitchedOff(container, "Timeout")) return next;
  const owner = `@Timeout on ${method}`;
  const options = readOptions({ duration }, timeoutOptions, owner, container.environment);
  return withTimeout(required(options.duration, "duration", owner), method, next);
}

/** The chain step of a `@CircuitBreaker` method. */
export function circuitBreaker(container: Container, site: Site, written: object | undefined, next: Link): Link {
  if (isSwitchedOff(container, "CircuitBreaker")) return next;
  const owner = `@CircuitBreaker on ${site.method}`;
  const options = readOptions(written ?? {}, breakerOptions, owner, container.environment);
  const conflict = breakerConflict(options);
  if (conflict) throw new TypeError(`Invalid options for ${owner}: ${conflict}`);
  return guarded(container, `circuit ${site.group}`, () => new Circuit(options), site.method, next);
}

/** The chain step of a `@ConcurrencyLimit` method. */
export function concurrencyLimit(
  container: Container,
  site: Site,
  limit: unknown,
  written: object | undefined,
  next: Link,
): Link {
  if (isSwitchedOff(container, "ConcurrencyLimit")) return next;
  const owner = `@ConcurrencyLimit on ${site.method}`;
  const options = readOptions({ ...written, limit }, limitOptions, owner, container.environment);
  const make = (): Guard => new Limit(required(options.limit, "limit", owner), options.queue ?? 1000);
  return guarded(container, `limit ${site.group}`, make, site.method, next);
}
