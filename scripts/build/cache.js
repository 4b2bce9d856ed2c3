// Remembers the result of each step of the build under a hash of all that the step reads.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";

export const hashOf = (value) => createHash("sha1").update(JSON.stringify(value)).digest("base64");

function read(file, tools) {
  try {
    const stored = JSON.parse(fs.readFileSync(file, "utf8"));
    return stored.tools === tools ? stored.steps : {};
  } catch {
    // A missing or damaged cache only costs time.
    return {};
  }
}

/** Opens the cache in `file`. It is empty if it was written with other `tools`. */
export function openCache(file, tools) {
  const stored = read(file, tools);
  const used = {};
  const redone = [];
  return {
    /** The names of the steps that had to run. */
    redone,

    /** The result of `run`, which must be JSON and depend on nothing but `inputs`. */
    async step(name, inputs, run) {
      const key = hashOf(inputs);
      if (stored[name]?.key === key) return (used[name] = stored[name]).result;
      redone.push(name);
      const result = await run();
      used[name] = { key, result };
      return result;
    },

    save() {
      const draft = `${file}.${process.pid}`;
      fs.mkdirSync(path.dirname(file), { recursive: true });
      fs.writeFileSync(draft, JSON.stringify({ tools, steps: used }));
      fs.renameSync(draft, file);
    },
  };
}
