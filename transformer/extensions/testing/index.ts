// `weftly/testing`: the types that `fake` and `eventsOf` stand for.
import type { Extension } from "../../extension.js";
import { fakeType } from "./fakes.js";
import * as messages from "./messages.js";

export const testing: Extension = {
  messages,
  scan: { calls: ["createTestContext", "fake", "eventsOf"] },
  link: { calls: fakeType },
};
