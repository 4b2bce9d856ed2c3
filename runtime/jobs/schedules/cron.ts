import { Cron } from "croner";

const MINUTE = 60_000;
/** By how much clocks are put back, anywhere in the world. */
const CLOCK_CHANGES = [30 * MINUTE, 60 * MINUTE, 120 * MINUTE];

/** Whether the wall clock has shown this time before, as it does after it is put back. */
function isRepeated(time: number, clock: Intl.DateTimeFormat): boolean {
  const shown = clock.format(time);
  return CLOCK_CHANGES.some((change) => clock.format(time - change) === shown);
}

/** For a cron expression: its first tick after a time, if it has one. It throws if the expression is not valid. */
export function cronTicks(expression: string, zone: string | undefined): (after: number) => number | undefined {
  // croner would take it for the date of a single run.
  if (expression.includes(":")) throw new TypeError("it is not made of five or six fields");
  // With these, a time that a change of the clock leaves out runs after the gap, and `0/5` means what it does in Spring.
  const cron = new Cron(expression, {
    timezone: zone,
    mode: "5-or-6-parts",
    fixedTimeRule: "no-wildcard",
    sloppyRanges: true,
  });
  const hours = expression.trim().split(/\s+/).at(-4);
  const clock = new Intl.DateTimeFormat("en", { timeZone: zone, dateStyle: "short", timeStyle: "medium" });
  // A schedule for every hour follows real time. One that names its hours runs once for each time on the wall clock.
  const namesHours = hours !== undefined && !/^[*?](\/1)?$/.test(hours);
  return (after) => {
    let tick = cron.nextRun(new Date(after));
    while (tick && namesHours && isRepeated(tick.getTime(), clock)) tick = cron.nextRun(tick);
    return tick?.getTime();
  };
}

/** Why a cron expression cannot be used, if it cannot, in words that can follow a colon. */
export function cronProblem(expression: string): string | undefined {
  const fields = expression.trim().split(/\s+/).length;
  if (!expression.startsWith("@") && fields !== 5 && fields !== 6) {
    return "it needs five fields (minute, hour, day, month, weekday), or six with the seconds first";
  }
  try {
    return cronTicks(expression, "UTC")(0) === undefined ? "no date fits it" : undefined;
  } catch (error) {
    return (error as Error).message.replace(/^CronPattern: |\.$/g, "");
  }
}
