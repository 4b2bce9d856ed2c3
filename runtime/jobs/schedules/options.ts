// Which options of @Scheduled are valid. The build checks constants by these rules, and start-up checks settings.
import {
  durationOption,
  flagOption,
  textOption,
  type OptionKind,
  type ReadOptions,
} from "../../environment/annotation-options.js";
import { cronProblem } from "./cron.js";

/** The `cron` of a schedule that is switched off. */
export const DISABLED = "-";

const zoneOption: OptionKind<string> = {
  wanted: 'the name of a time zone, such as "Europe/Paris" or "UTC"',
  read(written) {
    try {
      return typeof written === "string" && new Intl.DateTimeFormat("en", { timeZone: written }) ? written : undefined;
    } catch {
      return undefined;
    }
  },
};

export const scheduleKinds = {
  cron: textOption,
  zone: zoneOption,
  fixedDelay: durationOption(),
  fixedRate: durationOption(),
  initialDelay: durationOption(0),
  exclusive: flagOption,
};

export type ScheduleOptions = ReadOptions<typeof scheduleKinds>;

/** What is wrong with the options as a whole, as a sentence. `given` names them, and `cron` is its text, if known. */
export function scheduleProblem(given: readonly string[], cron: string | undefined): string | undefined {
  const kinds = ["cron", "fixedDelay", "fixedRate"].filter((name) => given.includes(name));
  if (kinds.length === 0) return "It needs one of 'cron', 'fixedDelay' and 'fixedRate'.";
  if (kinds.length > 1)
    return `It has both '${kinds[0]}' and '${kinds[1]}'. For two schedules, write @Scheduled twice.`;
  if (given.includes("zone") && kinds[0] !== "cron") return `'zone' applies only to 'cron', not to '${kinds[0]}'.`;
  const problem = cron !== undefined && cron !== DISABLED && cronProblem(cron);
  return problem ? `${JSON.stringify(cron)} is not a cron expression that can run: ${problem}.` : undefined;
}
