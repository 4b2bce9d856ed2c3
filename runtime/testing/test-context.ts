import { ApplicationContext } from "../application-context.js";
import type { Published } from "../context/publishing.js";
import { ApplicationContextEvent } from "../context/context-events.js";
import { addFeature, containerOf, type ContextOptions } from "../context/context.js";
import { NotTransformedError } from "../core/not-transformed.js";
import type { Class, TypeToken } from "../core/table.js";
import { drivenByHand, jobControls } from "../jobs/controls.js";
import type { DeliveryReport } from "../jobs/durable/delivery.js";
import { runInSandbox } from "../tx/engine/sandbox.js";
import { Replacement, type Fake } from "./fake.js";
import { deliverPending, runScheduled } from "./jobs.js";
import { muteAspects, type Switchable } from "./mute.js";
import { startOnly } from "./needed.js";
import { replaceBeans } from "./replace.js";
import { inRequest, type TestRequest } from "./request.js";
import { managersOf, type RollbackOptions } from "./rollback.js";

type Beans = Class | string | readonly (Class | string)[];

/** Options of `createTestContext`. */
export interface TestContextOptions extends ContextOptions {
  /** Beans to replace, each made with `fake`. The originals are never made. */
  fakes?: Fake | readonly Fake[];
  /** Starts only these beans, by class or name, and what they need. Any other is made if it is asked for. */
  only?: Beans;
  /**
   * Aspects whose advice is left out, by class or name, or `true` for all of your own. It also takes `Cacheable`,
   * `Timeout`, `Validated` and the like. Transactions are not affected.
   */
  withoutAspects?: Switchable | readonly Switchable[] | boolean;
  /** `true` starts schedules and delivers durable events in the background, as outside a test. */
  jobs?: boolean;
}

const listOf = <T>(items: T | readonly T[]): readonly T[] => (Array.isArray(items) ? items : [items as T]);

function isOfType([event, types]: Published, wanted: Partial<TypeToken>): boolean {
  if (wanted.class && event instanceof wanted.class) return true;
  return wanted.type !== undefined && (wanted.type === typeof event || !!types?.includes(wanted.type));
}

/** A context with what tests need besides. `createTestContext` makes one. */
export class TestContext extends ApplicationContext {
  #published: Published[] = [];

  constructor(root: Class, { fakes = [], only, withoutAspects, jobs, ...options }: TestContextOptions) {
    // The process's arguments are the test runner's.
    super(root, { args: [], ...options });
    const replacements = listOf<unknown>(fakes);
    if (!replacements.every((each) => each instanceof Replacement)) {
      throw new TypeError("Each of `fakes` must be made with fake(), as in fake(Mailer, { send() {} }).");
    }
    addFeature(this, (container) => {
      container.on("registered", () => {
        replaceBeans(container, replacements);
        if (withoutAspects) muteAspects(container, withoutAspects === true || listOf(withoutAspects));
      });
      if (!jobs) drivenByHand.add(container);
      if (only !== undefined) startOnly(container, listOf(only));
      container.listeners.unshift((...published) => void this.#published.push(published));
    });
  }

  /** The application's events so far, in order, also those of transactions that rolled back. */
  get events(): unknown[] {
    return this.#published.map(([event]) => event).filter((event) => !(event instanceof ApplicationContextEvent));
  }

  /** The events so far of a class, or of the type argument. The context's own can be asked for too. */
  eventsOf<T>(type?: Class<T>): T[] {
    if (!type) throw new NotTransformedError("eventsOf() with a type argument");
    const wanted = typeof type === "function" ? { class: type } : (type as TypeToken);
    return this.#published.filter((published) => isOfType(published, wanted)).map(([event]) => event as T);
  }

  /** Forgets the events so far. */
  clearEvents(): void {
    this.#published = [];
  }

  /** Runs a bean's `@Scheduled` method now, with its advice. It gives the method's result, and rejects if that fails. */
  async runScheduled(bean: Class | string, method: string): Promise<unknown> {
    return runScheduled(containerOf(this).assertActive(), bean, method);
  }

  /** Tries once to deliver each stored event, whatever its pause, and the events that this stores in turn. */
  async deliverPending(): Promise<DeliveryReport> {
    return deliverPending(containerOf(this).assertActive());
  }

  /** Waits until no `@Async` method runs. */
  async waitForAsync(): Promise<void> {
    await jobControls.get(containerOf(this))?.asyncCalls.idle();
  }

  /** Runs `work` in a transaction that is always rolled back. The transactions inside it become savepoints. */
  withRollback<T>(work: () => T | PromiseLike<T>): Promise<T>;
  withRollback<T>(options: RollbackOptions, work: () => T | PromiseLike<T>): Promise<T>;
  async withRollback(first: RollbackOptions | (() => unknown), second?: () => unknown): Promise<unknown> {
    const [options, work] = typeof first === "function" ? [{}, first] : [first, second!];
    const managers = await managersOf(containerOf(this).assertActive(), options.transactionManager);
    return runInSandbox(managers, options.isolation, work);
  }

  /** Runs `work` as if in an HTTP request, and destroys the request's beans before the promise settles. */
  withRequest<T>(work: () => T | PromiseLike<T>): Promise<T>;
  withRequest<T>(request: TestRequest, work: () => T | PromiseLike<T>): Promise<T>;
  async withRequest(first: TestRequest | (() => unknown), second?: () => unknown): Promise<unknown> {
    return typeof first === "function" ? inRequest(this, {}, first) : inRequest(this, first, second!);
  }
}

/** Starts an application for a test. It shares nothing with other contexts. Close it, or use `await using`. */
export async function createTestContext(root: Class, options: TestContextOptions = {}): Promise<TestContext> {
  const context = new TestContext(root, options);
  await context.refresh();
  return context;
}
