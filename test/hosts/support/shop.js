// The project that every host builds, and the edits that every watcher must follow.
import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { fixture, temporaryFolder, writeFiles } from "../../support/project.js";

export const sources = Object.fromEntries(
  Object.entries(fixture("hosts/shop")).map(([name, text]) => [name.replaceAll(path.sep, "/"), String(text)]),
);

export const plugin = { transform: "weftly/transformer", transformProgram: true };

export function tsconfig(compilerOptions = {}, rest = { include: ["src"] }) {
  const language = { target: "ES2022", lib: ["ES2022", "ESNext.Disposable"], module: "NodeNext", types: [] };
  const build = { strict: true, skipLibCheck: true, sourceMap: true, rootDir: "src", outDir: "dist" };
  return JSON.stringify({ compilerOptions: { ...language, ...build, plugins: [plugin], ...compilerOptions }, ...rest });
}

/** Writes files below `src/`, and deletes those given as null. */
export function edit(folder, files) {
  for (const [name, text] of Object.entries(files)) {
    if (text === null) fs.rmSync(path.join(folder, "src", name), { force: true });
    else writeFiles(path.join(folder, "src"), { [name]: text });
  }
}

export function shop({ folder = temporaryFolder(), type = "module", compilerOptions, files } = {}) {
  writeFiles(folder, {
    "package.json": JSON.stringify({ name: "shop", type }),
    "tsconfig.json": tsconfig(compilerOptions),
  });
  edit(folder, { ...sources, ...files });
  return folder;
}

export const receipt = "[book card bag closed]";

export const withoutGateway = { "payments/card-gateway.ts": null };
export const missingGateway = /src\/orders\/checkout\.ts\(9,\d+\): error TS770\d\d: .*Gateway/;

export const idleAspect = {
  "audit/idle.ts": `import { Aspect, Before } from "weftly";
    @Aspect() export class Idle { @Before("execution(* nowhere(..))") never(): void {} }`,
};
export const idleWarning = /src\/audit\/idle\.ts\(2,\d+\): warning TS771\d\d: /;

const stamp = (name) => `<?xml version="1.0" encoding="UTF-8"?>
<beans xmlns="http://www.springframework.org/schema/beans">
  <bean id="stamp" class="extras.${name}"/>
</beans>`;

export const beanFile = {
  "app.ts": `import { Application, ImportResource } from "weftly";
    @Application() @ImportResource("beans.xml") export class Shop {}`,
  "extras/stamps.ts": `import type { Extra } from "./extra.js";
    export class Red implements Extra { name = "red"; }
    export class Blue implements Extra { name = "blue"; }`,
  "beans.xml": stamp("Red"),
};
export const blueStamp = { "beans.xml": stamp("Blue") };
export const unknownStamp = { "beans.xml": stamp("Green") };
export const unknownStampError = /src\/beans\.xml\(3,\d+\): error TS775\d\d: .*Green/;

/** Each changes one file, and so the output of another. They start from the shop with `beanFile`. */
export const edits = [
  { what: "nothing yet", files: {}, prints: "[book card bag red closed]" },
  {
    what: "a pointcut constant",
    files: { "audit/pointcuts.ts": 'export const AUDITED = "execution(* payments.*.charge(..))";' },
    prints: "book [card] bag red closed",
  },
  { what: "a bean file", files: blueStamp, prints: "book [card] bag blue closed" },
  {
    what: "a base class's decorator",
    files: {
      "orders/till.ts": `import { PostConstruct } from "weftly";
        ${sources["orders/till.ts"].replace("open()", "@PostConstruct() open()")}`,
    },
    prints: "book [card] bag blue open",
  },
  {
    what: "a new component in a new folder",
    files: {
      "gifts/bow.ts": `import { Component } from "weftly";
        import type { Extra } from "../extras/extra.js";
        @Component() export class Bow implements Extra { name = "bow"; }`,
    },
    prints: "book [card] bag bow blue open",
  },
  { what: "a broken bean file", files: unknownStamp, fails: unknownStampError },
  { what: "the bean file, mended", files: { "beans.xml": stamp("Red") }, prints: "book [card] bag bow red open" },
  { what: "a deleted component", files: { "extras/bag.ts": null }, prints: "book [card] bow red open" },
  {
    what: "an aspect",
    files: { "audit/audit.ts": sources["audit/audit.ts"].replace("(AUDITED)", '("execution(* place(..))")') },
    prints: "[book card bow red open]",
  },
];

export function firstLine(text) {
  return text.split(/\r?\n/)[0];
}

/** The shop prints its receipt, then the stack of an error thrown under advice. */
export function expectStackInSources(output) {
  const lineOf = (file, text) => sources[file].split("\n").findIndex((line) => line.includes(text)) + 1;
  const frames = [...output.matchAll(/src[\\/](\S+?\.ts):(\d+):\d+/g)].map(([, file, line]) => `${file}:${line}`);
  expect(frames[0], output).to.equal(`orders/checkout.ts:${lineOf("orders/checkout.ts", "throw new")}`);
  expect(frames, output).to.include.members([
    `audit/audit.ts:${lineOf("audit/audit.ts", "call.proceed()")}`,
    `orders/checkout.ts:${lineOf("orders/checkout.ts", "place(item")}`,
    `main.ts:${lineOf("main.ts", 'place("")')}`,
  ]);
}

/** What a build wrote, by name, apart from its own record. */
export function outputsOf(folder, outDir = "dist") {
  const root = path.join(folder, outDir);
  const names = fs.readdirSync(root, { recursive: true }).filter((name) => /\.(js|ts|map)$/.test(name));
  return Object.fromEntries(names.sort().map((name) => [name, fs.readFileSync(path.join(root, name), "utf8")]));
}
