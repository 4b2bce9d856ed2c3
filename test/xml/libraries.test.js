import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { createContext } from "weftly";
import { buildLibrary, NAME, withInstalled } from "../libraries/billing.js";
import { attempt, build } from "../support/project.js";
import { beans } from "./routes.js";

const LIBRARY = {
  "index.ts": 'export * from "./billing/billing.js";',
  "billing/beans.xml": beans('<bean id="vat" class="billing.Tax" p:percent="20"/>'),
  "billing/billing.ts": `import { Autowired, Configuration, ImportResource, PostConstruct } from "weftly";
    export class Tax { percent = 0; }
    export class Invoices { @Autowired() tax!: Tax; seen = 0; @PostConstruct() start(): void { this.seen = this.tax.percent; } }
    @Configuration() @ImportResource("./beans.xml") export class Billing {}`,
};

describe("bean files and compiled libraries", () => {
  let library;
  const importing = {
    "app.ts": `import { Application, Import } from "weftly";
      import { Billing } from "${NAME}";
      @Application() @Import(Billing) export class App {}`,
  };
  before(() => (library = buildLibrary({ files: LIBRARY })));

  it("a file names a library's classes, whose annotations count, though no source file imports them", async () => {
    const files = {
      "beans.xml": beans(`<bean class="${NAME}#Tax" p:percent="7"/><bean id="invoices" class="${NAME}#Invoices"/>`),
      "app.ts": `import { Application, ImportResource } from "weftly";
        @Application() @ImportResource("./beans.xml") export class App {}`,
    };
    const { App } = await build(files, { folder: withInstalled(library.folder) }).load();
    expect((await createContext(App)).getBean("invoices").seen).to.equal(7);
  });

  it("a library's own file is read if it is shipped, and is an error if not", async () => {
    const missing = attempt(importing, { folder: withInstalled(library.folder) });
    expect(missing.findings.map(({ id }) => id)).to.deep.equal(["xml-missing-file"]);

    const folder = withInstalled(library.folder);
    fs.cpSync(
      path.join(library.folder, "src/billing/beans.xml"),
      path.join(folder, "node_modules", NAME, "src/billing/beans.xml"),
    );
    const { App } = await build(importing, { folder }).load();
    expect((await createContext(App)).getBean("vat").percent).to.equal(20);
  });
});
