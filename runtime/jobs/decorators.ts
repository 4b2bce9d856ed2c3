import { decorator, marker } from "../decorators/decorator.js";
import type { DurationOption, NumberOption } from "../environment/annotation-options.js";

/** Options of `@Scheduled`. Give one of `cron`, `fixedDelay` and `fixedRate`. Text may hold a `${placeholder}`. */
export interface ScheduledOptions {
  /** Five fields, as in `"0 3 * * *"`, or six with the seconds first. `"-"` switches the schedule off. */
  cron?: string;
  /** The time zone of `cron`, such as `"Europe/Paris"`. By default, the process's. */
  zone?: string;
  /** The time from the end of one run to the start of the next. */
  fixedDelay?: DurationOption;
  /** The time from the start of one run to the start of the next. */
  fixedRate?: DurationOption;
  /** The time after start-up in which nothing runs. */
  initialDelay?: DurationOption;
  /** Runs each tick in only one of the processes that share the `JobQueue`. */
  exclusive?: boolean;
}

/** What a `@Scheduled` method is given, if it has a parameter. */
export interface Tick {
  /** When the run was due. For an exclusive `cron` or `fixedRate`, it is the same in each process. */
  readonly scheduledAt: Date;
}

/** The pauses between the attempts at a delivery. */
export interface DeliveryBackoff {
  /** The first pause. One second by default. */
  delay?: DurationOption;
  /** Each pause is this many times the last. 2 by default. */
  multiplier?: NumberOption;
  /** The longest pause. By default an hour, or `delay` if that is longer. */
  maxDelay?: DurationOption;
}

/** Options of `@DurableEventListener`. */
export interface DurableEventListenerOptions {
  /** How often a delivery is tried before the event is kept as failed. 10 by default. */
  maxAttempts?: NumberOption;
  /** The first pause between attempts, which then doubles, or all the settings of the pauses. */
  backoff?: DurationOption | DeliveryBackoff;
  /** How many events the listener takes at once in each process. 4 by default. */
  concurrency?: NumberOption;
}

/** What a `@DurableEventListener` is given after the event, if it has a second parameter. */
export interface Delivery {
  /** A UUID for this event and this listener. It is the same on each attempt, so it can serve as an idempotency key. */
  readonly id: string;
  /** 1 for the first attempt. */
  readonly attempt: number;
}

/**
 * Runs a method apart from its caller: a little later, and outside its transaction and request. The method returns a
 * promise or nothing. A failure that nobody awaits goes to the `JobErrorHandler`. On a class, it applies to the
 * public methods that return a promise or nothing.
 */
export const Async = /* @__PURE__ */ marker("Async");
/** Calls a method on a schedule while the context runs. Two runs of one schedule never overlap. */
export const Scheduled = /* @__PURE__ */ decorator<[options: ScheduledOptions]>("Scheduled");
/**
 * Stores each event that fits the first parameter's type in the publisher's transaction, and calls the method with it
 * after the commit: at least once, in any process. Events are stored under `name`, so keep it when you rename the method.
 */
export const DurableEventListener =
  /* @__PURE__ */ decorator<[name: string, options?: DurableEventListenerOptions]>("DurableEventListener");
