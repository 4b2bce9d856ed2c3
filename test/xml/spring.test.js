// Files as Spring's users write them, which only the build can read.
import { expect } from "chai";
import { createContext } from "weftly";
import { attempt, fixture } from "../support/project.js";
import { beans, failureOf } from "./routes.js";

const JEE = 'xmlns:jee="http://www.springframework.org/schema/jee"';
const JOB = '<bean id="job" class="Job"/><bean id="steps" class="Steps"/>';
const RUN = 'pointcut="execution(* Job.run(..))"';
const aspect = (...names) =>
  `${JOB}<aop:config><aop:aspect ref="steps">${names.map((name) => `<aop:${name} method="${name.replace("-r", "R")}()" ${RUN}/>`).join("")}</aop:aspect></aop:config>`;
const SERVER = `${JOB}<beans profile="server"><jee:jndi-lookup id="a"/><jee:local-slsb id="b"/><bean class="javax.Missing"/>
  <context:component-scan base-package="nowhere"/><aop:config><aop:aspect ref="steps"><aop:before method="absent" ${RUN}/></aop:aspect></aop:config></beans>`;

/** For each root: its bean file, and the options of its `@Application`. */
const ROOTS = {
  checkFirst: [beans(aspect("before", "around", "after", "after-returning"))],
  aroundFirst: [beans(aspect("around", "before", "after-returning", "after"))],
  advisors: [
    beans(`${JOB}<bean id="greeting" class="Greeting"/><bean id="alarm" class="Alarm"/><aop:config>
      <aop:advisor advice-ref="greeting" pointcut="execution(* *.run(..)) || execution(* *.fail(..))" order="1"/>
      <aop:advisor advice-ref="alarm" pointcut="within(Job)" order="2"/></aop:config>`),
  ],
  exposed: [
    beans(`${aspect("before")}<bean id="helper" class="Helper"/>
      <beans profile="on"><aop:aspectj-autoproxy expose-proxy="true"/></beans>`),
  ],
  creator: [
    beans(`${JOB}<bean id="wanted" class="Watcher" p:name="wanted"/><bean id="other" class="Watcher" p:name="other"/>
      <bean class="org.springframework.aop.aspectj.annotation.AnnotationAwareAspectJAutoProxyCreator" p:proxyTargetClass="true">
        <property name="includePatterns"><list><value>want.*</value></list></property></bean>
      <bean class="org.springframework.aop.support.NameMatchMethodPointcutAdvisor" p:mappedName="run">
        <property name="advice"><bean class="Greeting"/></property></bean>
      <context:component-scan base-package="scanned" annotation-config="false"/>`),
  ],
  proxies: [
    beans(`${JOB}<bean id="names" class="Job" factory-method="names"/>
      <bean id="debug" class="org.springframework.aop.interceptor.DebugInterceptor"/>
      <bean id="proxy" class="org.springframework.aop.framework.ProxyFactoryBean" p:target-ref="job" p:optimize="true" p:interceptorNames="debug"/>
      <bean id="remote" class="org.springframework.aop.framework.ProxyFactoryBean" p:interfaces="Remote" p:interceptorNames="answering"/>
      <bean id="answering" class="Answering"/><bean id="caller" class="Caller" autowire="byType"/>
      <bean id="forgetful" class="weftly/proxy#ProxyFactoryBean" p:target-ref="job" p:interceptorNames="answering"/>`),
  ],
  adapters: [
    beans(`${JOB}<bean id="proxy" class="weftly/proxy#ProxyFactoryBean" p:target-ref="job" p:interceptorNames="advisor"/>
      <bean id="advisor" class="weftly/proxy#DefaultPointcutAdvisor"><constructor-arg><bean class="Doubling"/></constructor-arg></bean>
      <bean class="DoublingAdapter"/><bean class="org.springframework.aop.framework.adapter.AdvisorAdapterRegistrationManager"/>`),
  ],
  printed: [beans(aspect("before").replace("before()", "print(org.aspectj.lang.JoinPoint)"))],
  handed: [beans('<bean id="caller" class="Caller" autowire="byType"/>')],
  unused: [beans(SERVER, JEE), '{ profiles: ["dev"] }'],
  unlisted: [beans(`<beans profile="server"><jee:jndi-lookup id="a"/><jee:jndi-lookup id="b"/></beans>`, JEE)],
  listed: [beans(`<beans profile="server"><bean class="javax.Missing"/></beans>`), '{ profiles: ["server"] }'],
  unknown: [
    beans(
      '<jee:jndi-lookup id="a"/><jee:jndi-lookup id="b"/><bean class="Caller" p:steps-ref="a"/><bean class="Needy"/>',
      JEE,
    ),
  ],
};

describe("bean files that were written for Spring", () => {
  let project, classes;
  const start = async (name, options) => createContext((await project.load(`${name}/root.ts`)).Root, options);
  const findingsOf = (name) => project.findings.filter(({ at }) => at.file.startsWith(`src/${name}/`));
  const during = async (action) => ((classes.log.length = 0), await action(), [...classes.log]);

  before(async () => {
    const files = fixture("xml/spring");
    for (const [name, [content, options = ""]] of Object.entries(ROOTS)) {
      files[`${name}/beans.xml`] = content;
      files[`${name}/root.ts`] = `import { Application, ImportResource } from "weftly";
        @Application(${options}) @ImportResource("./beans.xml") export class Root {}`;
    }
    project = attempt(files, { node: true });
    expect(project.typeErrors).to.deep.equal([]);
    classes = await project.load("classes.ts");
  });

  it("build without a finding", () => {
    const others = project.findings.filter(({ at }) => !/^src\/(unlisted|listed|unknown)\//.test(at.file));
    expect(others.map(({ at, message }) => `${at.file}: ${message}`)).to.deep.equal([]);
  });

  it("run the advice of an aspect in the order of its elements", async () => {
    const trace = async (name) => {
      const job = (await start(name)).getBean("job");
      return (await during(() => job.run())).join();
    };
    expect(await trace("checkFirst")).to.equal("before,around,run,around ends,after,returned");
    expect(await trace("aroundFirst")).to.equal("around,before,run,around ends,returned,after");
  });

  it("hand advice a join point that prints as text", async () => {
    const job = (await start("printed")).getBean("job");
    expect(await during(() => job.run())).to.deep.equal(["execution(Job.run())", "run"]);
  });

  it("weave before, after-returning and throws advice as advisors", async () => {
    const job = (await start("advisors")).getBean("job");
    expect(await during(() => job.run())).to.deep.equal(["hello run", "run", "run gave 1"]);
    expect(await during(() => failureOf(job.fail("x")))).to.deep.equal([
      "hello fail",
      "waited",
      "fail(x) threw RangeError",
    ]);
  });

  it("expose a woven bean in all its calls, and no bean without advice", async () => {
    const context = await start("exposed", { profiles: "on" });
    const [job, helper] = [context.getBean("job"), context.getBean("helper")];
    expect(await job.current(helper)).to.equal(job);
    expect(() => helper.current()).to.throw("outside any call");
    expect((await failureOf((await start("exposed")).getBean("job").current(helper))).message).to.contain(
      "outside any call",
    );
  });

  it("take a declared AspectJ auto-proxy creator, with its patterns and the advisor beans", async () => {
    const context = await start("creator");
    expect(await during(() => context.getBean("job").run())).to.deep.equal([
      "hello run",
      "wanted",
      "run",
      "run gave 1",
    ]);
    expect(context.containsBean("found")).to.equal(true);
  });

  it("declare proxies, with the project's own class before the one of Spring's name", async () => {
    const context = await start("proxies");
    expect(await during(() => context.getBean("proxy").run())).to.deep.equal(["own debug", "run"]);
    expect(await context.getBean("caller").remote.ask("you")).to.equal("ask you");
  });

  it("give a proxy without a target just the methods of its interface", () => {
    const client = classes.remoteClient();
    expect([client.ask("you") instanceof Promise, client.other]).to.deep.equal([true, undefined]);
  });

  it("refuse a call for which advice returns nothing in place of a number, unless the target did", async () => {
    const context = await start("proxies");
    expect(() => context.getBean("forgetful").run()).to.throw(
      "Advice returned nothing for Job.run(), which is declared to return a number",
    );
    const proxy = context.getBean("proxy");
    for (let calls = 0; calls < 1100; calls++) expect(proxy.first([])).to.equal(undefined);
  });

  it("register advisor adapters until the context closes", async () => {
    const context = await start("adapters");
    const proxy = context.getBean("proxy");
    expect(proxy.run()).to.equal(2);
    await context.close();
    expect(() => proxy.first([1])).to.throw("No adapter takes the advice doubling");
  });

  it("autowire an object that was handed to the context", async () => {
    const steps = new classes.Steps();
    expect((await start("handed", { beans: { steps } })).getBean("caller").steps).to.equal(steps);
    expect((await start("handed")).getBean("caller").steps).to.equal(undefined);
  });

  it("may hold anything under a profile that the root never uses, which then refuses to start", async () => {
    expect((await start("unused", { profiles: "dev" })).getBean("job").run()).to.equal(1);
    expect((await failureOf(start("unused", { profiles: "server" }))).message).to.match(
      /beans\.xml:2:\d+: No handler reads <jee:jndi-lookup>/,
    );
  });

  it("get a warning for such a fault if the root lists no profiles, and an error if it lists that one", () => {
    expect(findingsOf("unlisted").map(({ id, severity }) => [id, severity])).to.deep.equal([
      ["xml-fault-under-profile", "warning"],
    ]);
    expect(findingsOf("listed").map(({ id }) => id)).to.deep.equal(["xml-unknown-class"]);
  });

  it("get one error for an unknown namespace, and none for the beans that it would define", () => {
    expect(findingsOf("unknown").map(({ message }) => message.split(",")[0])).to.deep.equal([
      "No handler reads <jee:jndi-lookup>",
    ]);
  });
});
