// Projects of awkward shapes, each built at two sizes. Twice the source must not give over twice the output or time.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { range, times, WEFTLY, writeProject } from "../harness/programs.js";
import { atMost, compare, env, interleave } from "../harness/rounds.js";

const HEAD = `import { Application, Around, Aspect, Component, ComponentScan, ImportResource } from "weftly";
  import type { ProceedingJoinPoint } from "weftly";`;
const ROOT = "@Application() export class App {}";
const aspectOn = (pointcut) => `@Aspect() export class Trace {
  @Around("${pointcut}") run(call: ProceedingJoinPoint): unknown { return call.proceed(); }
}`;

function hierarchy(depth) {
  const level = (n) => `@Component() export class Level${n} ${n ? `extends Level${n - 1}` : ""} {
    ${times(10, (method) => `run${n}x${method}(): number { return ${n}; }`)}
  }`;
  return { "app.ts": `${HEAD} ${aspectOn("execution(* Level*.*(..))")} ${times(depth, level)} ${ROOT}` };
}

function testRoots(count) {
  const service = (n) => `${HEAD} ${n ? `import type { Service${n - 1} } from "./service${n - 1}.js";` : ""}
    @Component() export class Service${n} { constructor(${n ? `readonly next: Service${n - 1}` : ""}) {} run(): void {} }`;
  const test = `${HEAD} @Application() @ComponentScan("../shop") export class Test {}`;
  return Object.fromEntries([
    ["shop/app.ts", `${HEAD} ${ROOT}`],
    ["shop/trace.ts", `${HEAD} ${aspectOn("execution(* Service*.run())")}`],
    ...range(count).map((n) => [`shop/service${n}.ts`, service(n)]),
    ...range(count).map((n) => [`test/root${n}.test.ts`, test]),
  ]);
}

function genericBases(depth) {
  const level = (n) => `export class Level${n + 1}<T> extends Level${n}<Pair<T, T>> {}`;
  return {
    "app.ts": `${HEAD} export interface Pair<A, B> { first: A; second: B } export class Level0<T> { value?: T }
      ${times(depth, level)} @Component() export class Leaf extends Level${depth}<string> {} ${ROOT}`,
  };
}

function parentLinks(length) {
  const link = (n) => `<bean id="b${n + 1}" parent="b${n}" abstract="true" p:count="${n}"/>`;
  return {
    "app.ts": `${HEAD} export class Holder { count = 0; } @ImportResource("beans.xml") ${ROOT}`,
    "beans.xml": `<beans xmlns="http://www.springframework.org/schema/beans" xmlns:p="http://www.springframework.org/schema/p">
      <bean id="b0" class="Holder"/>${times(length, link)}<bean id="it" parent="b${length}"/></beans>`,
  };
}

const SHAPES = [
  ["An advised hierarchy", "classes", hierarchy, 20],
  ["Test roots over as many beans", "roots", testRoots, 100],
  ["Nested generic bases", "levels", genericBases, 16],
  ["A chain of parents in a bean file", "links", parentLinks, 2000],
];

function runBuild(folder) {
  const output = path.join(folder, "dist");
  fs.rmSync(output, { recursive: true, force: true });
  const start = performance.now();
  execFileSync(process.execPath, [WEFTLY, "build", "-p", folder], { env, stdio: ["ignore", "inherit", "inherit"] });
  const seconds = (performance.now() - start) / 1000;
  const files = fs.readdirSync(output, { recursive: true }).filter((name) => name.endsWith(".js"));
  const bytes = files.reduce((total, name) => total + fs.statSync(path.join(output, name)).size, 0);
  return { seconds, kilobytes: bytes / 1000, check: 0 };
}

export async function* growth({ rounds }) {
  for (const [name, unit, sourcesOf, size] of SHAPES) {
    const project = (count) => writeProject(`growth/${unit}/${count}`, sourcesOf(count));
    const sizes = { [`${size} ${unit}`]: project(size), weftly: project(2 * size) };
    const results = await interleave(sizes, Math.min(rounds, 3), runBuild);
    // Longer numbers in names make even the source a little over twice as long.
    yield compare(`${name}, at twice the size: output`, "kB", results, atMost(2.1), ({ kilobytes }) => kilobytes);
    yield compare(`${name}, at twice the size: time`, "s", results, atMost(2.1), ({ seconds }) => seconds);
  }
}
