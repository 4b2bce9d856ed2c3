import type { Container, Phase } from "../core/container.js";
import { INSTALL } from "../context/new-container.js";
import type { Creation } from "../core/entry.js";

/** One timed part of a context's start. */
export interface StartupStep {
  readonly id: number;
  /** The step that this one was part of. */
  readonly parentId?: number;
  /** `context.refresh`, a phase such as `context.singletons`, or `beans.instantiate`. */
  readonly name: string;
  readonly beanName?: string;
  /** As `performance.now()` gives it. */
  readonly startTime: number;
  /** In milliseconds, with the steps inside it. */
  readonly duration: number;
}

type Open = { -readonly [key in keyof StartupStep]: StartupStep[key] };

/** What the time from each phase to the next is called. */
const PHASES: [Phase, string][] = [
  ["configure", "configure"],
  ["register", "register"],
  ["postProcess", "post-process"],
  ["prepare", "singletons"],
  ["initialized", "initialized"],
  ["start", "lifecycle"],
];

/** Pass one as the `applicationStartup` option, and read its `steps` once the context has started, or failed to. */
export class BufferingApplicationStartup {
  readonly #steps: Open[] = [];
  /** For the container. A bundler would keep a class with a computed key in every application. */
  declare readonly [INSTALL]: (container: Container) => void;

  constructor() {
    Object.defineProperty(this, INSTALL, { value: this.#install });
  }

  /** In the order that they began. */
  get steps(): readonly StartupStep[] {
    return this.#steps;
  }

  #begin(name: string, parent?: Open, beanName?: string): Open {
    const step = {
      id: this.#steps.length,
      parentId: parent?.id,
      name,
      beanName,
      startTime: performance.now(),
      duration: 0,
    };
    this.#steps.push(step);
    return step;
  }

  #install(container: Container): void {
    const beans = new WeakMap<Creation, Open>();
    let whole: Open | undefined;
    let phase: Open | undefined;
    const end = (step?: Open): void => void (step && (step.duration = performance.now() - step.startTime));
    const finish = (): void => {
      [phase, whole].forEach(end);
      phase = whole = undefined;
    };
    for (const [when, name] of PHASES) {
      container.on(when, () => {
        end(phase);
        phase = this.#begin(`context.${name}`, (whole ??= this.#begin("context.refresh")));
      });
    }
    container.on("refreshed", finish);
    container.on("stop", finish);
    container.hooks.push({
      applies: () => whole,
      beforeInstantiation: (creation) => {
        const parent = (creation.parent && beans.get(creation.parent)) ?? phase;
        beans.set(creation, this.#begin("beans.instantiate", parent, creation.entry.definition.name));
      },
      afterCreation: (creation) => end(beans.get(creation)),
    });
  }
}
