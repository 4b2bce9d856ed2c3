import type { ApplicationContext } from "../application-context.js";

/** The base of the events that a context publishes about itself. Your own events can be any value. */
export abstract class ApplicationContextEvent {
  readonly timestamp = Date.now();

  constructor(readonly applicationContext: ApplicationContext) {}
}

/** All eager singletons are made and started. */
export class ContextRefreshedEvent extends ApplicationContextEvent {
  declare private readonly refreshed: never;
}

/** The context is about to stop and destroy its beans. */
export class ContextClosedEvent extends ApplicationContextEvent {
  declare private readonly closed: never;
}

/** `start()` was called on the context. */
export class ContextStartedEvent extends ApplicationContextEvent {
  declare private readonly started: never;
}

/** `stop()` was called on the context. */
export class ContextStoppedEvent extends ApplicationContextEvent {
  declare private readonly stopped: never;
}
