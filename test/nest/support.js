// Builds small Nest applications against each supported version of Nest, and starts them in this process.
import fs from "node:fs";
import path from "node:path";
import { NotInstalledError, orSkip } from "../support/databases.js";
import { build, repository, temporaryFolder } from "../support/project.js";

export const toolsFolder = path.join(import.meta.dirname, "tools/node_modules");

export function assertToolsInstalled() {
  if (!fs.existsSync(toolsFolder))
    throw new NotInstalledError("Nest 11 is not installed. Run: npm --prefix test/nest/tools run setup");
}

/** Copies the built package, as a link would lead it to the checkout's version of Nest. */
export function copyWeftly(modules) {
  for (const name of ["package.json", "dist"])
    fs.cpSync(path.join(repository, name), path.join(modules, "weftly", name), { recursive: true });
  const { dependencies } = JSON.parse(fs.readFileSync(path.join(repository, "package.json"), "utf8"));
  for (const name of Object.keys(dependencies)) {
    const link = path.join(modules, "weftly/node_modules", name);
    fs.mkdirSync(path.dirname(link), { recursive: true });
    fs.symlinkSync(path.join(repository, "node_modules", name), link, "junction");
  }
}

let nest11;

function folderWithNest11() {
  if (!nest11) {
    assertToolsInstalled();
    const outer = temporaryFolder();
    fs.symlinkSync(toolsFolder, path.join(outer, "node_modules"), "junction");
    copyWeftly(path.join((nest11 = path.join(outer, "projects")), "node_modules"));
  }
  return fs.mkdtempSync(path.join(nest11, "p"));
}

export const SETTINGS = { decorators: "experimental", node: true, compilerOptions: { emitDecoratorMetadata: true } };

const HEAD = `
  import "reflect-metadata";
  import * as nest from "@nestjs/common";
  import { Controller, Get, Inject, Injectable, Module, Param } from "@nestjs/common";
  import { ModuleRef, NestFactory } from "@nestjs/core";
  import { Test } from "@nestjs/testing";
  import * as weftly from "weftly";
  import { Application, Around, Aspect, Autowired, Bean, Component, EventListener, Transactional } from "weftly";
  import { WeftlyModule } from "weftly/nest";
  export { nest, weftly, ModuleRef, NestFactory, Test, WeftlyModule };
  export const log: string[] = [];
`;

/** An aspect that logs each call of a method whose name begins with "do". */
export const TRACING = `
  @Aspect() export class Tracing {
    @Around("execution(* do*(..))") trace(call: weftly.ProceedingJoinPoint) {
      log.push("advice " + call.signature.name);
      return call.proceed();
    }
  }`;

export const QUIET = { logger: false, abortOnError: false };

/** Describes the same tests for each version. They get `load(source)`, which builds and imports one file. */
export function forEachNest(title, define) {
  for (const version of [11, 12]) {
    describe(`${title} (Nest ${version})`, function () {
      this.timeout(120_000);
      const open = [];
      before(function () {
        return version === 11 && orSkip(this, assertToolsInstalled);
      });
      afterEach(async () => {
        for (const app of open.splice(0).reverse()) await app.close();
      });
      define({
        async load(source, files = {}) {
          const settings = version === 11 ? { ...SETTINGS, module: "cjs", folder: folderWithNest11() } : SETTINGS;
          const project = build({ "app.ts": HEAD + source, ...files }, settings);
          const loaded = await project.load();
          const keep = (app) => (open.push(app), app);
          return {
            ...loaded,
            findings: project.findings.map(({ id }) => id),
            keep,
            folder: project.folder,
            start: async (module = loaded.AppModule) =>
              keep(await loaded.NestFactory.createApplicationContext(module, QUIET)),
          };
        },
      });
    });
  }
}

export async function rejectionOf(promise) {
  const outcome = await promise.then(
    () => undefined,
    (error) => ({ error }),
  );
  if (!outcome) throw new Error("It did not fail.");
  return outcome.error;
}
