import { expect } from "chai";
import { expectFindings, fixture } from "../support/project.js";

describe("faults in bean files", () => {
  const files = {
    ...fixture("xml/diagnostics"),
    "deep/app.ts": `import { Application, ImportResource } from "weftly";
      @Application() @ImportResource("./deep.xml") export class Deep {}`,
    "deep/deep.xml": `${"<beans>".repeat(201)}${"</beans>".repeat(201)} <!-- error: xml-too-large -->`,
  };
  let project;
  const messageOf = (start) => project.findings.find(({ message }) => message.startsWith(start))?.message;

  it("are all reported in one build, each at its line", () => {
    project = expectFindings(files);
  });

  it("point at the very characters", () => {
    const marked = (id) =>
      project.findings
        .filter((finding) => finding.id === id && finding.at.file === "src/beans.xml")
        .map(({ at }) => String(files["beans.xml"]).slice(at.start, at.start + at.length));
    expect(marked("xml-type-mismatch")).to.deep.equal(["many", "steam"]);
    expect(marked("xml-invalid")).to.deep.equal(["context:mbean-export", "lazy"]);
  });

  it("say what to do", () => {
    expect(messageOf("There is no class Car")).to.include("Did you mean 'demo.Car'?");
    expect(messageOf("Car has no property 'weels'")).to.include("Did you mean 'wheels'?");
    expect(messageOf("The property 'vin' of Car is private")).to.include("Add a method setVin");
    expect(messageOf("The property 'engine'")).to.include("must also declare `implements Engine`");
    expect(messageOf("No bean is named 'spare'")).to.include("Define it there too");
    expect(messageOf("No bean is named 'stem'")).to.include("Did you mean 'steam'?");
  });

  it("leave missing files among the inputs, for watchers", () => {
    const inputs = project.compilation.inputs.map((file) => file.slice(file.lastIndexOf("/") + 1));
    expect(inputs).to.include.members(["beans.xml", "broken.xml", "absent.xml", "absent.properties"]);
  });
});
