// Preloaded into mocha and the processes that tests start. Each would spend a third of its time compiling TypeScript's
// own code, so they share what V8 made of it. Node 20 has no compile cache of its own.
const { createHash } = require("node:crypto");
const fs = require("node:fs");
const Module = require("node:module");
const path = require("node:path");
const v8 = require("node:v8");
const vm = require("node:vm");

// Few of these processes live long enough for optimised code to pay, so V8 is told to wait longer. That saves a fifth.
if (process.versions.node.startsWith("20.")) v8.setFlagsFromString("--interrupt-budget=800000");

const folder = path.join(__dirname, "../../.cache/v8");
const compile = Module.prototype._compile;

const preload = `--require ${JSON.stringify(__filename)}`;
if (!process.env.NODE_OPTIONS?.includes(preload))
  process.env.NODE_OPTIONS = `${process.env.NODE_OPTIONS ?? ""} ${preload}`;

function save(file, script) {
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(`${file}.${process.pid}`, script.createCachedData());
  fs.renameSync(`${file}.${process.pid}`, file);
}

Module.prototype._compile = function (source, filename, ...rest) {
  if (!/[\\/](typescript|_tsc)\.js$/.test(filename)) return compile.call(this, source, filename, ...rest);
  const file = path.join(folder, `${v8.cachedDataVersionTag()}-${createHash("sha1").update(source).digest("hex")}`);
  const cachedData = fs.existsSync(file) ? fs.readFileSync(file) : undefined;
  const script = new vm.Script(Module.wrap(source), { filename, cachedData });
  // At the end, the cache also holds the functions that were compiled on their first call.
  if (!cachedData) process.on("exit", () => save(file, script));
  const { exports } = this;
  script
    .runInThisContext()
    .call(exports, exports, Module.createRequire(filename), this, filename, path.dirname(filename));
};
