import { expect } from "chai";
import { ApplicationContext } from "../../dist/runtime/index.js";
import { scenarios } from "./applications.js";

describe("a class of the table that reaches the context at run time", () => {
  const it = scenarios();

  it(
    "keeps the attributes of its annotations",
    `export const Mapped = annotation<{ path: string }>();
     @Component() @Mapped({ path: "/a" }) export class Page { @Mapped({ path: "/b" }) show() {} }
     export const mapped = (context: ApplicationContext) => context.getAnnotatedMethods(Mapped);`,
    async ({ App, Page, Mapped, mapped }) => {
      const context = new ApplicationContext(App);
      context.registerBeanDefinition("second", Page);
      await context.refresh();
      expect(mapped(context).map(({ beanName }) => beanName)).to.deep.equal(["page", "second"]);
      expect(context.findAnnotationOnBean("second", Mapped)).to.deep.equal({ path: "/a" });
      await context.close();
    },
  );

  it(
    "has its settings validated",
    `import { Validated, type StandardSchema } from "weftly/validation";
     const validate = () => ({ issues: [{ message: "is wrong" }] });
     export const schema: StandardSchema = (() => ({ "~standard": { version: 1, validate } }))();
     @Validated(schema) @ConfigurationProperties("mail") @Lazy() export class Mail { host = "localhost"; }`,
    async ({ App, Mail }) => {
      const context = new ApplicationContext(App);
      context.registerBeanDefinition("second", { type: Mail, lazy: true });
      await context.refresh();
      for (const get of [
        () => context.getBean("mail"),
        () => context.getBean("second"),
        () => context.createBean(Mail),
      ])
        expect(get).to.throw("Invalid settings: mail: is wrong");
      await context.close();
    },
  );
});
