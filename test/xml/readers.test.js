// What only the run-time route does.
import path from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "chai";
import { ApplicationContext, NotTransformedError } from "weftly";
import { BeanDefinitionStoreError, createXmlContext } from "weftly/xml";
import { build, fixture, temporaryFolder, writeFiles } from "../support/project.js";
import { beans, failureOf } from "./routes.js";

const APP = `
  import { Application, ApplicationContext, Aspect, Bean, Before, Component, DefaultListableBeanFactory, Transactional, type ContextOptions } from "weftly";
  import { BeanNameAutoProxyCreator, ProxyFactoryBean } from "weftly/proxy";
  import { createXmlContext, PropertiesBeanDefinitionReader, XmlBeanDefinitionReader } from "weftly/xml";
  import { Counting, FixedRates, Ledger, log, LoggingManager, type Clock, type Rates } from "../bank/classes.js";

  @Component() export class SystemClock implements Clock { now(): number { return 7; } }
  @Aspect() export class Audit { @Before("execution(* bank.Ledger.post(..))") note(): void { log.push("audit"); } }
  export class Till { rates?: Rates; }
  export class Payroll { @Transactional() async run(): Promise<void> {} }
  @Application() export class Bank { @Bean() manager(): LoggingManager { return new LoggingManager("tx"); } }

  const classes = [Counting, FixedRates, Ledger, Payroll, Till, ProxyFactoryBean, BeanNameAutoProxyCreator];
  export const start = (file: string | URL | string[], options: ContextOptions = {}) => createXmlContext(file, { classes, ...options });
  export const ratesOf = (context: ApplicationContext) => context.getBean<Rates>();
  export function plainFactory() {
    const factory = new DefaultListableBeanFactory();
    return { factory, xml: new XmlBeanDefinitionReader(factory, { classes: [FixedRates] }) };
  }
  export function readers() {
    const context = new ApplicationContext(Bank);
    const xml = new XmlBeanDefinitionReader(context, { classes: [Ledger, Payroll] });
    const properties = new PropertiesBeanDefinitionReader(context, { classes: [FixedRates], prefix: "beans", defaultParentBean: "base" });
    return { context, xml, properties };
  }`;

describe("bean files that are read at run time", () => {
  let app, classes, log, folder;
  const file = (name, content) => (writeFiles(folder, { [name]: content }), path.join(folder, name));
  const rates = (value) => beans(`<bean id="rates" class="bank.FixedRates" p:value="${value}"/>`);

  before(async () => {
    const project = build(
      { "main/app.ts": APP, "bank/classes.ts": fixture("xml/woven/bank")["classes.ts"] },
      { node: true },
    );
    app = await project.load("main/app.ts");
    ({ log } = classes = await project.load("bank/classes.ts"));
    folder = temporaryFolder();
  });
  beforeEach(() => (log.length = 0));

  it("are read again by refresh(), also after a refresh that failed", async () => {
    const context = await app.start(pathToFileURL(file("rates.xml", rates(1))));
    expect(app.ratesOf(context).rate()).to.equal(1);
    file("rates.xml", rates("many"));
    const error = await failureOf(context.refresh());
    expect(error).to.be.instanceOf(BeanDefinitionStoreError);
    expect(error.message).to.match(/rates\.xml:2:51: The property 'value' cannot be "many"/);
    file("rates.xml", rates(2));
    await context.refresh();
    expect(app.ratesOf(context).rate()).to.equal(2);
  });

  it("replace the beans of earlier files", async () => {
    const context = await app.start([file("first.xml", rates(1)), file("second.xml", rates(2))]);
    expect(context.getBean("rates").rate()).to.equal(2);
  });

  it("can name only the classes that are offered", async () => {
    for (const name of ["main.SystemClock", "node:fs#ReadStream", "Function", "constructor"]) {
      const error = await failureOf(app.start(file("class.xml", beans(`<bean class="${name}"/>`))));
      expect(error.detail).to.include(`The program offers no class ${name}.`);
    }
  });

  it("take placeholders in classes and locations, and skip the imports of other profiles", async () => {
    file("eu.xml", beans('<context:property-placeholder/><bean id="it" class="${kind}" scope="${scope:prototype}"/>'));
    const main = file(
      "main.xml",
      beans('<import resource="${region}.xml"/><beans profile="x"><import resource="absent.xml"/></beans>'),
    );
    const context = await app.start(main, { properties: { region: "eu", kind: "bank.Ledger" } });
    expect([context.getBean("it").fee(), context.isPrototype("it")]).to.deep.equal([1, true]);
  });

  it("say what needs the compiler", async () => {
    const elements = [
      "<aop:config/>",
      "<aop:aspectj-autoproxy/>",
      "<tx:annotation-driven/>",
      '<tx:advice id="a"/>',
      '<context:component-scan base-package="a"/>',
    ];
    for (const element of [...elements, '<bean class="main.Payroll"/>']) {
      const error = await failureOf(app.start(file("woven.xml", beans(element))));
      expect(error.kind).to.equal("wrong-route");
      expect(error.message).to.include("needs the compiler").and.include("@ImportResource");
    }
  });

  it("declare proxies", async () => {
    const content = beans(`<bean id="counting" class="bank.Counting"/><bean id="ledger" class="bank.Ledger"/>
      <bean id="rates" class="weftly/proxy#ProxyFactoryBean" p:interceptorNames="counting">
        <property name="target"><bean class="bank.FixedRates" p:value="4"/></property></bean>
      <bean class="org.springframework.aop.framework.autoproxy.BeanNameAutoProxyCreator" p:beanNames="led*" p:interceptorNames="counting"/>`);
    const context = await app.start(file("proxies.xml", content));
    expect([app.ratesOf(context).rate(), context.getBean("ledger").fee()]).to.deep.equal([4, 1]);
    expect(log).to.deep.equal(["interceptor", "interceptor"]);
  });

  it("join a root's beans, whose aspects and transactions apply to them", async () => {
    const { context, xml, properties } = app.readers();
    xml.loadBeanDefinitions(
      file(
        "joined.xml",
        beans(`<bean id="ledger" class="bank.Ledger" p:clock-ref="systemClock"/>
      <bean id="payroll" class="main.Payroll"/><bean id="base" abstract="true" class="bank.FixedRates"/>`),
      ),
    );
    properties.loadBeanDefinitions(file("joined.properties", "other.key=1\nbeans.rates.value=6"));
    await context.refresh();
    context.getBean("ledger").post(1);
    await context.getBean("payroll").run();
    expect(log).to.deep.equal(["audit", "post(1)", "tx.begin", "tx.commit"]);
    expect([context.getBean("ledger").clock.now(), context.getBean("rates").rate()]).to.deep.equal([7, 6]);

    xml.loadBeanDefinitions(file("late.xml", beans('<bean id="late" parent="base" p:value="8"/>')));
    expect(context.getBean("late").rate()).to.equal(8);
    const unseen = file("unseen.xml", beans('<bean factory-bean="systemClock" factory-method="now"/>'));
    expect(() => xml.loadBeanDefinitions(unseen)).to.throw("Add its class to the option 'classes'.");
    const wrong = file("wrong.xml", beans('<bean class="bank.Ledger" p:clock-ref="manager"/>'));
    expect(() => xml.loadBeanDefinitions(wrong)).to.throw(
      "is of type Clock, but the bean 'manager' is of type LoggingManager",
    );
  });

  it("are counted as they are added", () => {
    const { xml, properties } = app.readers();
    const content =
      beans(`<bean id="a" name="alias" class="bank.Ledger"/><bean class="bank.Ledger"/><bean class="bank.Ledger"/>
      <beans profile="other"><bean id="b" class="bank.Ledger"/></beans>`);
    expect(xml.loadBeanDefinitions(file("three.xml", content))).to.equal(3);
    expect(properties.loadBeanDefinitions(file("one.properties", "beans.a.value=1\nbeans.c.value=2"))).to.equal(1);
  });

  it("give definitions that can be read and changed before refresh()", async () => {
    const { context, xml, properties } = app.readers();
    const content =
      '<bean id="ledger" class="bank.Ledger" p:clock-ref="later"/><bean id="base" abstract="true" class="bank.FixedRates"/>';
    xml.loadBeanDefinitions(file("early.xml", beans(content + '<bean id="rates" parent="base" p:value="1"/>')));
    expect(["ledger", "rates", "later"].map((name) => context.containsBeanDefinition(name))).to.deep.equal([
      true,
      true,
      false,
    ]);
    properties.loadBeanDefinitions(file("early.properties", "beans.rates.value=2"));
    xml.loadBeanDefinitions(file("later.xml", beans('<alias name="systemClock" alias="later"/>')));
    const { properties: values } = context.getBeanDefinition("rates");
    values.set("value", values.get("value") + 10);
    await context.refresh();
    expect([context.getBean("rates").rate(), context.getBean("ledger").clock.now()]).to.deep.equal([12, 7]);
  });

  it("fill a plain bean factory, which needs no refresh()", () => {
    const { factory, xml } = app.plainFactory();
    expect(xml.loadBeanDefinitions(file("plain.xml", rates(4)))).to.equal(1);
    expect([factory.getBeanDefinitionCount(), factory.isActive()]).to.deep.equal([1, true]);
    expect(factory.getBean("rates").rate()).to.equal(4);
  });

  it("autowire an object that was handed to the context, by the types of its class", async () => {
    const shared = new classes.FixedRates();
    const content = beans('<bean id="it" class="main.Till" autowire="byType"/>');
    expect((await app.start(file("given.xml", content), { beans: { shared } })).getBean("it").rates).to.equal(shared);
  });

  it("refer to a parent context's beans", async () => {
    const parent = await app.start(file("parent.xml", rates(3)));
    const content =
      beans(`<bean id="counting" class="bank.Counting"/><bean id="rates" class="weftly/proxy#ProxyFactoryBean"
      p:interceptorNames="counting"><property name="target"><ref parent="rates"/></property></bean>`);
    const context = await app.start(file("child.xml", content), { parent });
    expect([context.getBean("rates").rate(), log]).to.deep.equal([3, ["interceptor"]]);
    expect(context).to.be.instanceOf(ApplicationContext);
  });

  it("refuse imports that multiply", async () => {
    for (let level = 0; level < 20; level++)
      file(`twice${level}.xml`, beans(`<import resource="twice${level + 1}.xml"/>`.repeat(2)));
    file("twice20.xml", beans(""));
    expect((await failureOf(app.start(path.join(folder, "twice0.xml")))).kind).to.equal("too-large");
  });

  it("need the transformer for the call", async () => {
    expect(await failureOf(createXmlContext("beans.xml", { classes: [] }))).to.be.instanceOf(NotTransformedError);
  });
});
