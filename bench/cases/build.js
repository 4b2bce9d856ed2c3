// Building a project with one bean in each file and 20 aspects. Plain `tsc` compiles the same source.
import { execFileSync, spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import readline from "node:readline";
import { pathToFileURL } from "node:url";
import { bench, range, TSC, TSPC, WEFTLY, writeProject } from "../harness/programs.js";
import { atMost, compare, env, interleave, median } from "../harness/rounds.js";

const ASPECTS = 20;
export const folderOf = (index) => `area${index % 40}`;
const ADVICE = [
  (where) => `@Around("${where}") run(call: ProceedingJoinPoint): unknown { this.count++; return call.proceed(); }`,
  (where) => `@Before("${where}") run(call: JoinPoint): void { this.count += call.signature.name.length; }`,
];

export function beanSource(index, revision = 0) {
  const deps = index === 0 ? [] : [...new Set([Math.floor(index / 2), Math.floor(index / 3)])];
  return `import { Service } from "weftly";
${deps.map((dep) => `import type { Port${dep} } from "../${folderOf(dep)}/service${dep}.js";`).join("\n")}

export interface Port${index} { find(id: number): Promise<string[]>; }

@Service()
export class Service${index} implements Port${index} {
  private readonly seen = new Map<number, string[]>();
  constructor(${deps.map((dep, n) => `private readonly d${n}: Port${dep}`).join(", ")}) {}

  async find(id: number): Promise<string[]> {
    const found = this.seen.get(id) ?? [String(id + ${revision})];
    ${deps.map((_, n) => `found.push(...(await this.d${n}.find(id)));`).join("\n    ")}
    return found.filter((text) => text.length > 0);
  }

  save(id: number, names: string[]): number {
    this.seen.set(id, names.map((name) => name.trim()));
    return this.seen.size;
  }

  describe(): string {
    return [...this.seen.keys()].sort().join(", ");
  }
}
`;
}

export const undecorated = (text) => text.replace('import { Service } from "weftly";', "").replace("@Service()", "");

/** Each aspect advises one method of each bean in one folder, so half of the beans are advised. */
export function sourcesOf(beans) {
  const aspect = (index) => `import { Around, Aspect, Before, type JoinPoint, type ProceedingJoinPoint } from "weftly";
    @Aspect() export class Aspect${index} { count = 0; ${ADVICE[index % 2](`execution(public * ${folderOf(index)}..Service*.${index % 4 < 2 ? "find" : "save"}*(..))`)} }`;
  return Object.fromEntries([
    ...range(beans).map((index) => [`${folderOf(index)}/service${index}.ts`, beanSource(index)]),
    ...range(ASPECTS).map((index) => [`aspects/aspect${index}.ts`, aspect(index)]),
    ["app.ts", 'import { Application } from "weftly";\n@Application() export class App {}\n'],
  ]);
}

function projects(beans) {
  const files = sourcesOf(beans);
  const compilerOptions = { experimentalDecorators: true };
  return {
    tsc: { compiler: TSC, folder: writeProject(`build/${beans}/tsc`, files, { plugin: false, compilerOptions }) },
    weftly: { compiler: TSPC, folder: writeProject(`build/${beans}/weftly`, files, { compilerOptions }) },
  };
}

function runBuild({ compiler, command = [], folder }) {
  const output = path.join(folder, "dist");
  fs.rmSync(output, { recursive: true, force: true });
  const reporter = pathToFileURL(path.join(bench, "harness/peak-memory.js"));
  const start = performance.now();
  const printed = execFileSync(process.execPath, ["--import", reporter, compiler, ...command, "-p", folder], {
    encoding: "utf8",
    env,
  });
  const seconds = (performance.now() - start) / 1000;
  return { seconds, megabytes: Number(printed), check: fs.readdirSync(output, { recursive: true }).length };
}

const MEASURES = [
  ["time", "s", ({ seconds }) => seconds],
  ["peak memory", "MB", ({ megabytes }) => megabytes],
];

export async function* build({ rounds }) {
  const small = projects(1000);
  // ts-patch patches the compiler once, and keeps the result.
  runBuild(small.weftly);
  const hosts = {
    ...small,
    "tspc with no plugin": { ...small.tsc, compiler: TSPC },
    "weftly build": { ...small.weftly, compiler: WEFTLY, command: ["build"] },
  };
  const results = await interleave(hosts, rounds, runBuild);
  for (const [name, unit, pick] of MEASURES)
    yield compare(`Build of 1,000 beans: ${name}`, unit, results, atMost(1.2), pick);
  const sizes = { "1,000 beans": small.weftly, weftly: projects(10_000).weftly };
  const scaled = await interleave(sizes, Math.min(rounds, 3), (project) => ({ ...runBuild(project), check: 0 }));
  for (const [name, unit, pick] of MEASURES)
    yield compare(`Build of 10,000 beans: ${name}`, unit, scaled, atMost(12), pick);
}

/** The time from the compiler's "change detected" to its "found 0 errors", over several edits of one method's body. */
async function runWatch({ compiler, folder }) {
  const child = spawn(process.execPath, [compiler, "-p", folder, "--watch", "--preserveWatchOutput"], {
    stdio: ["ignore", "pipe", "inherit"],
    env,
  });
  const lines = readline.createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const until = async (pattern) => {
    for (let line = await lines.next(); !line.done; line = await lines.next()) {
      if (/error TS/.test(line.value)) throw new Error(line.value);
      if (pattern.test(line.value)) return performance.now();
    }
    throw new Error("The compiler stopped.");
  };
  try {
    await until(/Watching for file changes/);
    const durations = [];
    for (const revision of [1, 22, 333, 4, 55, 666, 7, 88, 0]) {
      fs.writeFileSync(path.join(folder, "src", folderOf(400), "service400.ts"), beanSource(400, revision));
      const start = await until(/File change detected/);
      durations.push((await until(/Watching for file changes/)) - start);
    }
    // The first edit makes the compiler work out every signature.
    return {
      value: median(durations.slice(2)),
      check: fs.readFileSync(path.join(folder, "dist", folderOf(400), "service400.js"), "utf8").includes("id + 0"),
    };
  } finally {
    child.kill();
  }
}

export async function* watch({ rounds }) {
  const results = await interleave(projects(1000), rounds, runWatch);
  yield compare("Watch rebuild after editing a method's body, at 1,000 beans", "ms", results, atMost(1.5));
}
