// What a program carries for the classes that it offers to bean files.
import { expect } from "chai";
import { build } from "../support/project.js";
import { beans } from "./routes.js";

describe("a package's class that is offered to bean files", () => {
  it("is described in under 55 kB, with its nested options", async () => {
    const project = build(
      {
        "pool.xml": beans(`<bean id="pool" class="pg#Pool" destroy-method="end"><constructor-arg><map>
          <entry key="max" value="3"/><entry key="ssl"><map><entry key="rejectUnauthorized" value="false"/></map></entry>
        </map></constructor-arg></bean>`),
        "app.ts": `import pg from "pg";
          import { createXmlContext } from "weftly/xml";
          export const start = () => createXmlContext("classpath:pool.xml", { classes: [pg.Pool] });`,
      },
      { node: true },
    );
    expect(project.emitted("app.ts").length).to.be.below(55_000);
    const context = await (await project.load()).start();
    expect(context.getBean("pool").options).to.deep.include({ max: 3, ssl: { rejectUnauthorized: false } });
    await context.close();
  });
});
