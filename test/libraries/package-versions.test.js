import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { expectFindings, temporaryFolder, writeFiles } from "../support/project.js";
import { buildLibrary, NAME, withInstalled } from "./billing.js";

/** The package `wire`, whose class `Link` has one method that gives the version. */
const wire = (version, method) => ({
  "package.json": JSON.stringify({ name: "wire", version, type: "module", main: "index.js" }),
  "index.js": `export class Link { ${method}() { return "${version}"; } }`,
  "index.d.ts": `export declare class Link { private socket; ${method}(): string; }
    export interface Options { ${method}: boolean }`,
});

/** A project that has wire 2 itself, and wire 1 below `owner`. */
function withTwoVersions(oldMethod, owner = "sdk", folder = temporaryFolder()) {
  writeFiles(path.join(folder, "node_modules/wire"), wire("2.0.0", "request"));
  writeFiles(path.join(folder, "node_modules", owner, "node_modules/wire"), wire("1.0.0", oldMethod));
  writeFiles(path.join(folder, "node_modules/sdk"), {
    "package.json": JSON.stringify({ name: "sdk", version: "1.0.0", type: "module", main: "index.js" }),
    "index.js": `import { Link } from "wire"; export { Link as OldLink }; export const open = () => new Link();`,
    "index.d.ts": `import { Link, type Options } from "wire";
      export { Link as OldLink, type Options as OldOptions };
      export declare const open: () => Link;`,
  });
  return folder;
}

const app = (source, root = "") => ({
  "app.ts": `import { Application, Bean, Component, createContext, Import } from "weftly";
    import { Link, type Options } from "wire";
    ${source}
    @Application() ${root} export class App {}
    export const start = async () => (await createContext(App)).getBean(User);`,
});
const SDK = `import { open, type OldLink, type OldOptions } from "sdk";`;
const started = async (project) => (await project.load()).start();

describe("two versions of a package", () => {
  it("have two types, so each slot gets the bean of its own version", async () => {
    const files = app(`${SDK}
      @Component() export class Links {
        @Bean() theirs() { return open(); }
        @Bean() ours() { return new Link(); }
      }
      @Component() export class User { constructor(readonly now: Link, readonly old: OldLink, readonly all: Link[]) {} }`);
    const { now, old, all } = await started(expectFindings(files, { folder: withTwoVersions("request") }));
    expect([now, old, ...all].map((link) => link.request())).to.deep.equal(["2.0.0", "1.0.0", "2.0.0"]);
  });

  it("are an error where the only bean lacks a member, which names both versions", () => {
    const files = app(`${SDK}
      @Component() export class Links {
        @Bean() theirs() { return open(); }
        @Bean() options(): OldOptions { return { send: true }; }
      }
      @Component() export class User {
        constructor(
          link: Link, // error: missing-bean
          settings: Options, // error: missing-bean
        ) {}
      }`);
    const { findings } = expectFindings(files, { folder: withTwoVersions("send") });
    expect(findings[0].message).to.include("a Link of wire 1.0.0").and.include("2.0.0");
  });

  it("stand in for each other where they have the same members, with a warning for a class", async () => {
    const files = app(`${SDK}
      @Component() export class Links {
        @Bean() theirs() { return open(); }
        @Bean() options(): OldOptions { return { request: true }; }
      }
      @Component() export class User {
        constructor(
          readonly link: Link, // warning: bean-of-other-version
          readonly settings: Options,
        ) {}
      }`);
    const project = expectFindings(files, { folder: withTwoVersions("request"), plugin: { strict: true } });
    const { link, settings } = await started(project);
    expect([link.request(), settings]).to.deep.equal(["1.0.0", { request: true }]);
  });

  describe("of which a compiled library has the older", () => {
    function installed(more = "") {
      const folder = temporaryFolder();
      writeFiles(path.join(folder, "node_modules/wire"), wire("1.0.0", "send"));
      const source = `import { Bean, Configuration, type ApplicationContext } from "weftly";
        import { Link } from "wire";
        @Configuration() export class Billing { @Bean() theirs(): Link { return new Link(); } ${more} }`;
      const library = buildLibrary({ files: { "index.ts": source }, folder });
      expect(fs.readFileSync(path.join(folder, "dist/index.d.ts"), "utf8")).to.include('"wire/index#Link"');
      return withTwoVersions("send", NAME, withInstalled(library.folder));
    }
    const BILLING = `import { Billing } from "${NAME}";`;

    it("are two types too", () => {
      const user = "@Component() export class User { constructor(link: Link) {} } // error: missing-bean";
      expectFindings(app(`${BILLING}\n${user}`, "@Import(Billing)"), { folder: installed() });
    });

    it("leave the key that the library's own code asks by", async () => {
      const folder = installed("ask(context: ApplicationContext): string { return context.getBean<Link>().send(); }");
      const user = `import type { ApplicationContext } from "weftly";
        @Component() export class User { constructor(readonly billing: Billing, readonly context: ApplicationContext) {} }`;
      const { billing, context } = await started(expectFindings(app(BILLING + user, "@Import(Billing)"), { folder }));
      expect(billing.ask(context)).to.equal("1.0.0");
    });
  });
});
