import type { OutputForm } from "../live/emit-file.js";

/** What `weftly/register` runs. `weftly dev` compiles the same, so that the program finds it in the cache. */
export const sourceRunnerForm: OutputForm = { consumer: "node", plain: true };
