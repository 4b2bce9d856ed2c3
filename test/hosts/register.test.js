import { loaderSuite } from "./support/loader-suite.js";
import { newestNode } from "./support/processes.js";

describe("weftly/register", () => loaderSuite(() => process.execPath));

describe("weftly/register on the newest LTS of Node", () => loaderSuite(newestNode));
