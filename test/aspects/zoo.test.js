import { expect } from "chai";
import { build, fixture } from "../support/project.js";

const SOUNDS = ["[Dog.bark: woof]", "[LifeImpl.bark: life barks]", "created", "meow"];

describe("the zoo", () => {
  for (const module of ["esm", "cjs"]) {
    for (const decorators of ["standard", "experimental"]) {
      it(`wraps both bark methods and nothing else (${module}, ${decorators} decorators)`, async () => {
        const project = build(fixture("zoo"), { module, decorators });
        expect(project.findings).to.deep.equal([]);
        expect(await (await project.load()).visit()).to.deep.equal(SOUNDS);
        for (const file of Object.keys(fixture("zoo"))) {
          expect(project.emitted(file)).not.to.match(/__decorate|__esDecorate|__metadata|reflect-metadata/);
        }
      });
    }
  }

  it("emits a class that nothing matches as if Weftly were not there", () => {
    const plain = String(fixture("zoo")["zoo/cat.ts"]).replace(/^import.*\n\n@Component\n/, "");
    expect(build(fixture("zoo")).emitted("zoo/cat.ts")).to.equal(build({ "cat.ts": plain }).emitted("cat.ts"));
  });

  it("takes the pointcut from the aspect's own private static field", async () => {
    const keeper = String(fixture("zoo")["keeper.ts"])
      .replace(/const BARKING = (.*);([^]*class Keeper {)/, "$2 private static readonly BARKING = $1;")
      .replace("@Around(BARKING)", "@Around(Keeper.BARKING)");
    const project = build({ ...fixture("zoo"), "keeper.ts": keeper }, { decorators: "experimental" });
    expect(await (await project.load()).visit()).to.deep.equal(SOUNDS);
  });
});
