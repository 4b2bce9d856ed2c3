import { expect } from "chai";
import { buildLibrary, NAME, withInstalled } from "../libraries/billing.js";
import { build } from "../support/project.js";

const library = `
import { annotation } from "weftly";
export const Metered = annotation<{ unit: string }>();
export class Meter {
  @Metered({ unit: "kWh" }) read(): number { return 1; }
  reset(): void {}
}`;

const app = `
import type { Signature } from "weftly";
import { AnnotationMatchingPointcut, AspectJExpressionPointcut, findAnnotation, ProxyFactory } from "weftly/proxy";
import { Meter, Metered } from "${NAME}";
class SmartMeter extends Meter {}
export const seen: unknown[] = [];
const advisors = [
  { pointcut: AnnotationMatchingPointcut.forMethodAnnotation(Metered), advice: { before: (method: Signature) => seen.push(findAnnotation(method, Metered)) } },
  { pointcut: new AspectJExpressionPointcut("execution(void Meter.*())"), advice: { before: () => seen.push("void") } },
];
for (const meter of [new ProxyFactory(new Meter(), { advisors }).getProxy(), new ProxyFactory(new SmartMeter(), { advisors }).getProxy()]) {
  meter.read();
  meter.reset();
}`;

describe("a proxy of a compiled library's class", () => {
  it("has its annotations and types, although the library was built without proxies", async () => {
    const folder = withInstalled(buildLibrary({ files: { "index.ts": library } }).folder);
    const { seen } = await build({ "app.ts": app }, { folder }).load();
    expect(seen).to.deep.equal([{ unit: "kWh" }, "void", { unit: "kWh" }, "void"]);
  });
});
