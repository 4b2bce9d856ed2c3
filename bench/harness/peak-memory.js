// Loaded with --import: prints the process's peak memory in megabytes as it ends.
import fs from "node:fs";

process.on("exit", () => fs.writeSync(1, String(process.resourceUsage().maxRSS / 1024)));
