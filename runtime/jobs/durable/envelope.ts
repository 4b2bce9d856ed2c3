// An event as it is stored. Stored events are users' data: a later release must deliver fixtures/jobs/stored-events/.
import { messageOf } from "../../core/errors.js";
import { Checker } from "../../data/check.js";
import { resolved, type Described } from "../../data/data-type.js";
import { pathText } from "../../data/words.js";
import { fromStoredForm, MAX_DEPTH, toStoredForm, type StorableClass } from "./stored-form.js";

/** The version of the envelope and of the stored form inside it. Every released version keeps opening. */
const FORMAT = 1;

interface Envelope {
  readonly format: number;
  /** JSON as text, because a `jsonb` column refuses some strings and reorders keys. */
  readonly event: string;
}

/** Packs and unpacks one listener's events. */
export interface EventCodec {
  /** It throws if the event would not arrive as it was sent. */
  pack(event: unknown): Envelope;
  /** It throws if what is stored does not fit the listener's type. */
  unpack(envelope: unknown): unknown;
}

/** `described.types` holds the listener's type, and then the subclasses that may stand in for the classes in it. */
export function codecFor(listener: string, described: Described): EventCodec {
  const { types, shared } = described;
  const checker = new Checker(described, { maxDepth: MAX_DEPTH, stored: true });
  function check(index: number, name: string, value: unknown): void {
    const [mismatch] = checker.check(index, value) ?? [];
    if (mismatch) throw new TypeError(`${pathText([name, ...mismatch.path])} ${mismatch.message}.`);
  }

  const classes: StorableClass[] = shared.flatMap((type) => {
    if (typeof type !== "object" || !("fields" in type) || !type.class) return [];
    const {
      name = "",
      class: { prototype },
    } = type;
    // Checking the event as a whole sees only the fields of the class that a subclass stands in for.
    const index = types.findIndex((each) => resolved(each, shared) === type);
    return { name, prototype, check: index > 0 ? (instance) => check(index, name, instance) : undefined };
  });

  function open(envelope: unknown): unknown {
    const { format, event } = Object(envelope) as Partial<Envelope>;
    if (typeof format === "number" && format > FORMAT) {
      throw new TypeError(`it has format ${format}, and this version of Weftly reads up to ${FORMAT}. Upgrade Weftly.`);
    }
    if (format !== FORMAT || typeof event !== "string") throw new TypeError("it is not an envelope of Weftly's.");
    const value = fromStoredForm(JSON.parse(event), classes);
    check(0, "event", value);
    return value;
  }

  return {
    pack(event) {
      try {
        const text = JSON.stringify(toStoredForm(event, classes));
        check(0, "event", event);
        return { format: FORMAT, event: text };
      } catch (cause) {
        throw new TypeError(`An event cannot be stored for the listener '${listener}': ${messageOf(cause)}`, { cause });
      }
    },
    unpack(envelope) {
      try {
        return open(envelope);
      } catch (cause) {
        throw new TypeError(`A stored event does not fit the listener '${listener}': ${messageOf(cause)}`, { cause });
      }
    },
  };
}
