import path from "node:path";
import { expect } from "chai";
import { catalogue } from "../../dist/transformer/catalogue.js";
import { attempt, build } from "../support/project.js";
import { FIXES } from "./fixes.js";
import { IMPORTS } from "./scenarios.js";

const HEADER = `${IMPORTS} import { DependsOn, Import, Inherited, Primary, Qualifier, Transactional, type InitializingBean, type Qualified } from "weftly";
  import { currentTransaction, TransactionManager } from "weftly/tx";
  const log: unknown[] = [], advised = () => log.length > 0, active = () => currentTransaction().active;\n`;
const CASES = FIXES.map(([id, source], index) => ({ id, source, folder: `case${index}x` }));

/** The files of some cases, each an application in a folder of its own, before or after their edits. */
function filesOf(cases, isFixed) {
  const entries = cases.flatMap(({ source, folder }) =>
    Object.entries(typeof source === "string" ? { "app.ts": source } : source).map(([name, text]) => {
      const root = text.includes("@Application") ? "" : "@Application() class App {}";
      const footer = name === "app.ts" ? `\n${root} export const start = () => createContext(App);` : "";
      const edited = text.replace(/⟦([^¦]*)¦([^⟧]*)⟧/g, isFixed ? "$2" : "$1");
      return [path.posix.join(folder, name), HEADER + edited + footer].map((each) => each.replaceAll("HERE", folder));
    }),
  );
  return Object.fromEntries(entries);
}

describe("doing what a diagnostic says", () => {
  let findings, fixed;
  before(() => {
    // A build with errors leaves out the warnings that may only follow from them.
    const isLenient = ({ id }) => catalogue.find((entry) => entry.id === id).lenient || id.startsWith("idle-");
    const groups = [CASES.filter(isLenient), CASES.filter((each) => !isLenient(each))];
    findings = groups.flatMap((cases) => attempt(filesOf(cases, false)).findings);
    fixed = build(filesOf(CASES, true));
  });

  for (const { id, folder } of CASES) {
    it(`mends a program that has ${id}`, async () => {
      const idsIn = (list) => list.filter(({ at }) => at.file.startsWith(`src/${folder}`)).map((each) => each.id);
      expect(idsIn(findings)).to.include(id);
      expect(idsIn(fixed.findings)).to.deep.equal([]);
      const context = await (await fixed.load(`${folder}/app.ts`)).start();
      try {
        expect(await context.getBean("subject").run()).to.equal(true);
      } finally {
        await context.close();
      }
    });
  }
});
