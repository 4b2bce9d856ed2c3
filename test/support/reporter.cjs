// Mocha's dots, then the reasons for failures, then one closing line with the counts.
const { reporters, Runner } = require("mocha");

module.exports = class Counts extends reporters.Dot {
  constructor(runner, options) {
    super(runner, options);
    runner.once(Runner.constants.EVENT_RUN_END, () => {
      const { passes, failures, pending } = this.stats;
      console.log(`${passes} passed, ${failures} failed${pending ? `, ${pending} skipped` : ""}`);
    });
  }
};
