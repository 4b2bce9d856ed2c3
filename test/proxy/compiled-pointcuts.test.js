import { expect } from "chai";
import { NotTransformedError, annotation } from "weftly";
import * as aop from "weftly/proxy";
import { build, expectFindings, fixture } from "../support/project.js";

for (const settings of [
  { module: "esm", decorators: "standard" },
  { module: "cjs", decorators: "experimental" },
]) {
  describe(`pointcuts that rest on the build (${settings.module}, ${settings.decorators} decorators)`, () => {
    let app;
    before(async () => (app = await build(fixture("proxy/pointcuts"), { ...settings, node: true }).load()));

    it("matches AspectJ expressions on objects that are not beans", () => {
      expect(app.byExpression()).to.deep.equal({
        inPackage: ["describe", "add", "checkOut", "total"],
        byResult: ["checkOut"],
        throughInterface: ["total"],
        annotated: ["checkOut"],
        named: ["add"],
        elsewhere: [],
      });
    });

    it("tests arguments in each call, where their declared types leave it open", () => {
      expect(app.byArguments()).to.deep.equal({ text: ["a"], gift: ["gift"], date: ["date"] });
    });

    it("matches an object literal, a package's object and a Map by the type that it is declared as", () => {
      expect(app.byDeclaredType()).to.deep.equal([
        "shop.Priced.total",
        "events.EventEmitter.setMaxListeners",
        "Map.set",
      ]);
    });

    it("advises a field's wrapped function, and keeps the wrapper's members", () => {
      expect(app.wrappedField()).to.deep.equal(["a!", 3]);
    });

    it("says so if the build never saw the target's methods", () => {
      expect(app.unseen).to.throw(aop.AopConfigError, "did not see the methods of that type");
    });

    it("sees erased annotations: the user's, Weftly's, composed and inherited ones", () => {
      expect(app.byAnnotation()).to.deep.equal({
        method: ["checkOut"],
        composed: ["checkOut"],
        overridden: ["describe", "checkOut"],
        class: [],
        superclass: ["describe", "add", "checkOut", "total"],
        ours: ["open"],
        filter: ["open"],
      });
    });

    it("matches regular expressions against the class's package", () => {
      expect(app.byPattern()).to.deep.equal(["describe", "add", "checkOut", "total"]);
    });

    it("gives advice the signature and the attributes, and knows a declared promise", async () => {
      const { signature, attributes, rejected } = app.details();
      expect(signature).to.deep.equal({
        name: "checkOut",
        declaringType: "Cart",
        declaringTypeName: "shop.Cart",
        parameterNames: ["coupon"],
        async: true,
      });
      expect(attributes).to.deep.equal({ level: "high", error: RangeError });
      expect(await rejected.catch((error) => error.message)).to.equal("refused");
    });
  });
}

describe("the build's part in proxies", () => {
  it("refuses malformed and computed expressions, and unknown bean names", () => {
    expectFindings(fixture("proxy/errors"));
  });

  it("adds nothing to a project that does not use them", () => {
    const { "shop/cart.ts": cart } = fixture("proxy/pointcuts");
    expect(build({ "shop/cart.ts": cart }).emitted("shop/cart.ts")).not.to.contain("weftly.class");
  });

  it("is missed, loudly, where it did not run", () => {
    expect(() => new aop.AspectJExpressionPointcut("within(*)")).to.throw(NotTransformedError);
    expect(() => new aop.AspectJExpressionPointcutAdvisor("within(*)", () => 1)).to.throw(NotTransformedError);
    expect(() => (new aop.AspectJExpressionPointcut().expression = "within(*)")).to.throw("was not compiled");
    expect(() => aop.AnnotationMatchingPointcut.forMethodAnnotation(annotation())).to.throw(NotTransformedError);
    expect(() => aop.AnnotationMatchingPointcut.forMethodAnnotation(() => {})).to.throw("another library");
  });
});
