// The timetables alone. How a context follows them is in in-process.test.js.
import { expect } from "chai";
import { timetableOf } from "../../dist/runtime/jobs/schedules/timetable.js";

/** The first ticks after `from`, in UTC, for runs that take no time. */
function ticks(options, from, count) {
  const timetable = timetableOf(options);
  const found = [timetable.first(Date.parse(from))];
  while (found.length < count) found.push(timetable.next(found.at(-1), found.at(-1)));
  return found.map((tick) => new Date(tick).toISOString().slice(5, 16));
}

describe("a timetable", () => {
  const paris = (cron) => ({ cron, zone: "Europe/Paris" });

  it("runs a time that the clocks skip once, after the gap", () => {
    expect(ticks(paris("30 2 * * *"), "2027-03-27T00:00Z", 3)).to.deep.equal([
      "03-27T01:30",
      "03-28T01:00",
      "03-29T00:30",
    ]);
  });

  it("runs a time that the clocks repeat once", () => {
    expect(ticks(paris("30 2 * * *"), "2027-10-30T12:00Z", 2)).to.deep.equal(["10-31T00:30", "11-01T01:30"]);
    expect(ticks(paris("*/30 2 * * *"), "2027-10-30T12:00Z", 3)).to.deep.equal([
      "10-31T00:00",
      "10-31T00:30",
      "11-01T01:00",
    ]);
    expect(ticks({ cron: "*/15 1 * * *", zone: "Australia/Lord_Howe" }, "2027-04-03T14:20Z", 3)).to.deep.equal([
      "04-03T14:30",
      "04-03T14:45",
      "04-04T14:30",
    ]);
  });

  it("does not repeat it in a process that starts between the two", () => {
    expect(ticks(paris("30 2 * * *"), "2027-10-31T01:10Z", 1)).to.deep.equal(["11-01T01:30"]);
  });

  it("keeps an hourly schedule going through the repeated hour", () => {
    expect(ticks(paris("30 * * * *"), "2027-10-31T00:00Z", 3)).to.deep.equal([
      "10-31T00:30",
      "10-31T01:30",
      "10-31T02:30",
    ]);
  });

  it("leaves out the ticks that passed during a run", () => {
    expect(timetableOf({ fixedRate: 100 }).next(1000, 1250)).to.equal(1300);
    expect(timetableOf({ fixedDelay: 100 }).next(1000, 1250)).to.equal(1350);
    expect(timetableOf({ cron: "* * * * * *" }).next(1000, 3500)).to.equal(4000);
  });

  it("waits out the initial delay, and gives all processes the same ticks of an exclusive rate", () => {
    expect(timetableOf({ fixedRate: 100, initialDelay: 30 }).first(1001)).to.equal(1031);
    expect(timetableOf({ cron: "* * * * * *", initialDelay: 2000 }).first(500)).to.equal(3000);
    expect([1001, 1099].map(timetableOf({ fixedRate: 100, exclusive: true }).first)).to.deep.equal([1100, 1100]);
  });
});
