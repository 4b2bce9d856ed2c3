// From the beans' rows and the settings to the schedules and listeners of one context.
import { invoke } from "../core/user-code.js";
import type { Entry } from "../core/entry.js";
import { BeansError } from "../core/errors.js";
import type { Listener } from "../core/table.js";
import type { DurableListener } from "./durable/delivery.js";
import { codecFor } from "./durable/envelope.js";
import { readPolicy } from "./durable/options.js";
import type { JobChannel } from "./job-queue.js";
import type {} from "./rows.js";
import { readSchedule, type Schedule } from "./schedules/schedule.js";

export interface PlannedSchedule extends Schedule {
  readonly member: PropertyKey;
  /** Present if the schedule is exclusive, and not switched off. */
  readonly channel: JobChannel | undefined;
}

export interface PlannedListener extends DurableListener, Pick<Listener, "events"> {}

/** Finds the bean at each call, so a lazy one is made when it is first needed and a prototype each time. */
function callerOf({ container, definition }: Entry, member: PropertyKey): (...args: unknown[]) => Promise<unknown> {
  return async (...args) => invoke(await container.getAsync({ bean: definition.name }), member, args);
}

/** Any text as the name of a channel. Two texts never give the same name. */
const channelName = (text: string): string => text.replace(/[^\w.]/gu, (sign) => `-${sign.codePointAt(0)}-`);

export function schedulesOf(entry: Entry): PlannedSchedule[] {
  const { container, definition } = entry;
  const rows = definition.schedules ?? [];
  return rows.map(({ member, method, options }, index) => {
    const schedule = readSchedule(method, options, container.environment, callerOf(entry, member));
    const before = rows.slice(0, index).filter((row) => row.member === member).length;
    const name = channelName(`${definition.name}.${String(member)}`) + (before > 0 ? `/${before + 1}` : "");
    const isShared = schedule.options.exclusive && schedule.timetable;
    return { ...schedule, member, channel: isShared ? { kind: "tick", name } : undefined };
  });
}

export function durableListenersOf(entries: readonly Entry[]): PlannedListener[] {
  const owners = new Map<string, string>();
  return entries.flatMap((entry) =>
    (entry.definition.listeners ?? []).flatMap(({ member, events, durable }) => {
      if (!durable) return [];
      const { method, name, options = {}, type } = durable;
      const owner = `${method} of the bean '${entry.definition.name}'`;
      if (owners.has(name)) {
        throw new BeansError(
          `Both ${owners.get(name)} and ${owner} are the durable listener '${name}'. Rename one of them.`,
        );
      }
      owners.set(name, owner);
      const policy = readPolicy(method, options, entry.container.environment);
      const channel = { kind: "event", name } as const;
      return { method, events, channel, policy, codec: codecFor(name, type), call: callerOf(entry, member) };
    }),
  );
}
