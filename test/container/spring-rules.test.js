import { expect } from "chai";
import { createContext } from "../../dist/runtime/index.js";
import { build } from "../support/project.js";
import { expectFindingsIn, scenarios } from "./applications.js";

describe("choosing and defining beans as Spring does", () => {
  const scenario = scenarios();

  scenario(
    "an aspect that a @Bean method declares is that one bean",
    `@Component class Till { pay() {} }
    @Aspect class Audit { constructor(readonly tag: string = "scanned") {} @Before("execution(* Till.pay(..))") note() { log.push(this.tag); } }
    @Aspect class Timing { @Before("execution(* Till.pay(..))") note() { log.push("timing"); } }
    @Configuration class Aspects {
      @Bean @Profile("dev") devAudit(): Audit { return new Audit("declared"); }
      @Bean sameTiming(timing: Timing): object { return timing; }
    }`,
    async ({ start, log }) => {
      (await start({ profiles: ["dev"] })).getBean("till").pay();
      expect(log.splice(0)).to.deep.equal(["declared", "timing"]);
      (await start({ profiles: ["prod"] })).getBean("till").pay();
      expect(log).to.deep.equal(["timing"]);
    },
  );

  scenario(
    "the container's calls of setters are not advised, unless the setter is annotated",
    `const Audited = annotation();
    @Component class Key {}
    @Component class Vault implements BeanNameAware {
      @Autowired useKey(key: Key) { this.check(); }
      @Autowired @Audited setSpare(key: Key) {}
      setBeanName(name: string) {}
      @PostConstruct open() {}
      check() {}
    }
    @Aspect class Guard { @Before("execution(* Vault.*(..)) || @annotation(Audited)") note(call: JoinPoint) { log.push(call.signature.name); } }`,
    async ({ start, log }) => {
      const vault = (await start()).getBean("vault");
      expect(log.splice(0)).to.deep.equal(["check", "setSpare", "open"]);
      vault.useKey();
      vault.setBeanName();
      expect(log).to.deep.equal(["useKey", "check", "setBeanName"]);
    },
  );

  scenario(
    "an array bean fills a list when no element exists",
    `class Rule { constructor(readonly id: string) {} }
    class Step { constructor(readonly id: string) {} }
    @Component class Engine { constructor(readonly rules: Rule[], readonly again: Iterable<Rule>, readonly steps: readonly Step[]) {} }
    @Configuration class Config {
      @Bean defaults(): Rule[] { return [new Rule("a"), new Rule("b")]; }
      @Bean usual(): Step[] { return [new Step("usual")]; }
      @Bean @Profile("dev") debug(): Step { return new Step("debug"); }
    }`,
    async ({ start }) => {
      const ids = async (profiles) =>
        Object.values((await start({ profiles })).getBean("engine")).map((list) => list.map(({ id }) => id).join());
      expect(await ids([])).to.deep.equal(["a,b", "a,b", "usual"]);
      expect(await ids(["dev"])).to.deep.equal(["a,b", "a,b", "debug"]);
    },
  );

  scenario(
    "a bean with the very type argument beats a generic one, even one named like the parameter",
    `class Pet { pet = 1; } class Vet { vet = 1; }
    interface Store<T> { put(item: T): void }
    @Component("store") class AnyStore<T> implements Store<T> { put(item: T) {} }
    @Component @Profile("pets") class PetStore implements Store<Pet> { put(item: Pet) {} }
    @Component class Clinic { constructor(readonly store: Store<Pet>, readonly vets: Store<Vet>) {} }
    export const lookUp = (context: ApplicationContext) => context.getBean<Store<Pet>>();`,
    async ({ start, lookUp }) => {
      const classes = async (profiles) => {
        const context = await start({ profiles });
        return [...Object.values(context.getBean("clinic")), lookUp(context)].map((bean) => bean.constructor.name);
      };
      expect(await classes(["pets"])).to.deep.equal(["PetStore", "AnyStore", "PetStore"]);
      expect(await classes([])).to.deep.equal(["AnyStore", "AnyStore", "AnyStore"]);
    },
  );

  scenario(
    "@ConditionalOnBean holds in any order, with defaults on either side of it",
    `@Component @Profile("redis") class Redis {}
    abstract class Cache {} abstract class Clock {} class Never {}
    @Component @ConditionalOnBean({ name: "redisCache" }) class Warmer {}
    @Component @ConditionalOnBean(Never) class Unused { constructor(never: Never) {} }
    @Component @ConditionalOnMissingBean(Cache) class MemoryCache extends Cache {}
    @Component @ConditionalOnBean([Redis, Clock]) class RedisCache extends Cache { constructor(readonly redis: Redis) { super(); } }
    @Component @ConditionalOnBean(Cache) class Stats { constructor(readonly cache: Cache) {} }
    @Component class SystemClock extends Clock {}`,
    async ({ start }) => {
      const late = async (profiles) => (await start({ profiles })).getBeanDefinitionNames().slice(-3);
      expect(await late(["redis"])).to.deep.equal(["redisCache", "warmer", "stats"]);
      expect(await late([])).to.deep.equal(["app", "memoryCache", "stats"]);
    },
  );

  scenario(
    "selectors and registrars are told the importing class's annotations",
    `class Disk {} class Cloud {} class Queue { constructor(readonly size: number) {} }
    class Stores implements ImportSelector {
      selectImports(_: ConditionContext, importing: AnnotationMetadata): (typeof Disk)[] {
        return importing.getAnnotationAttributes(EnableStore)?.cloud ? [Cloud] : [Disk];
      }
    }
    class Queues implements ImportBeanDefinitionRegistrar {
      registerBeanDefinitions(registry: BeanDefinitionRegistry, _: Environment, importing: AnnotationMetadata): void {
        log.push(importing.className, importing.isAnnotated(Component), importing.isAnnotated(EnableStore));
        const { name, size } = importing.getAnnotationAttributes(EnableQueue)!;
        registry.registerBeanDefinition(name, { type: Queue, args: [size] });
      }
    }
    const EnableStore: Annotation<{ cloud?: boolean }> = annotation<{ cloud?: boolean }>(Import(Stores));
    const EnableQueue: Annotation<{ name: string; size: number }> = annotation<{ name: string; size: number }>(Import(Queues));
    @Configuration @EnableStore({ cloud: true }) @EnableQueue({ name: "letters", size: 1 }) class Mail {}
    @Configuration @EnableQueue({ name: "pages", size: Math.max(1, 2) }) class Print {}`,
    async ({ start, log }) => {
      const context = await start();
      expect(["cloud", "disk"].map((name) => context.containsBean(name))).to.deep.equal([true, false]);
      expect(["letters", "pages"].map((name) => context.getBean(name).size)).to.deep.equal([1, 2]);
      expect(log).to.deep.equal(["Mail", true, true, "Print", true, false]);
    },
  );

  scenario(
    "an added listener takes the events of its parameter's type, until it is removed",
    `class Paid { constructor(readonly id: number) {} }
    interface Shipped { parcel: string }
    export async function main() {
      const context = await createContext(App);
      const onPaid = (event: Paid) => log.push(event.id);
      context.addApplicationListener(onPaid);
      context.addApplicationListener({ onApplicationEvent: (event: Shipped) => log.push(event.parcel) });
      context.addApplicationListener((event) => log.push(typeof event));
      const shipped: Shipped = { parcel: "box" };
      await context.publishEvent(new Paid(1));
      await context.publishEvent(shipped);
      context.removeApplicationListener(onPaid);
      await context.publishEvent(new Paid(2));
    }`,
    async ({ main, log }) => {
      await main();
      expect(log).to.deep.equal([1, "object", "box", "object", "object"]);
    },
  );

  it("the context gives messages and resources, and a bean file declares an aspect and sets its bean unadvised", async () => {
    const project = build(
      {
        "messages.properties": "hello=Hello {0}",
        "beans.xml": `<beans>
          <bean id="guard" class="Guard"/>
          <bean id="vault" class="Vault"><property name="url" value="x"/><property name="settings" ref="environment"/></bean>
        </beans>`,
        "app.ts": `
          import { Application, Aspect, Before, ImportResource, type ApplicationContext, type Environment, type JoinPoint } from "weftly";
          import type { MessageSource, MessageSourceAware, ResourceLoader, ResourceLoaderAware } from "weftly/config";
          export const log: string[] = [];
          export class Vault implements MessageSourceAware, ResourceLoaderAware {
            settings?: Environment;
            setUrl(url: string) {}
            setMessageSource(messages: MessageSource) { log.push(messages.getMessage("hello", ["bean"])); }
            setResourceLoader(loader: ResourceLoader) { log.push(loader.getResource("classpath:beans.xml").filename); }
          }
          @Aspect() export class Guard { @Before("execution(* Vault.*(..))") check(call: JoinPoint) { log.push(call.signature.name); } }
          @Application() @ImportResource("./beans.xml") export class App {}`,
        "plain/app.ts": `
          import { Application, createContext } from "weftly";
          @Application() class Plain {}
          const context = await createContext(Plain);
          export const texts = [context.getMessage("hello", ["you"]), await context.getResource("classpath:messages.properties").text()];`,
      },
      { node: true },
    );
    const { App, log } = await project.load();
    const context = await createContext(App);
    context.getBean("vault").setUrl("y");
    expect(log).to.deep.equal(["beans.xml", "Hello bean", "setUrl"]);
    expect(context.getBean("vault").settings).to.equal(context.environment);
    expect((await project.load("plain/app.ts")).texts).to.deep.equal(["Hello you", "hello=Hello {0}"]);
  });

  it("the definitions of bean files are read before refresh, and by a plain bean factory", async () => {
    const { log, main } = await build(
      {
        "beans.xml": `<beans><bean id="db" class="Db"><property name="url" value="file"/></bean></beans>`,
        "app.ts": `
          import { ApplicationContext, DefaultListableBeanFactory } from "weftly";
          import { XmlBeanDefinitionReader } from "weftly/xml";
          export const log: unknown[] = [];
          export class Db { url = ""; constructor() { log.push("made"); } }
          export async function main() {
            const context = new ApplicationContext();
            new XmlBeanDefinitionReader(context, { classes: [Db] }).loadBeanDefinitions("classpath:beans.xml");
            const { properties } = context.getBeanDefinition("db");
            log.push(context.getBeanDefinitionCount(), properties.get("url"));
            properties.set("url", "changed");
            await context.refresh();
            log.push(context.getBean(Db).url);
            const factory = new DefaultListableBeanFactory();
            log.push(new XmlBeanDefinitionReader(factory, { classes: [Db] }).loadBeanDefinitions("classpath:beans.xml"));
            log.push(factory.getBean(Db).url);
          }`,
      },
      { node: true },
    ).load();
    await main();
    expect(log).to.deep.equal([1, "file", "made", "changed", 1, "made", "file"]);
  });

  it("the build refuses a context of a class that is no root, and warns of a misnamed multicaster", () => {
    expectFindingsIn({
      roots: `@Application() class App {}
        @Configuration() class Main {}
        class Child extends App {}
        export const start = [
          () => createContext(App),
          () => createContext(Main), // error: not-a-root
          () => new ApplicationContext(Child), // error: not-a-root
          () => createContext(App).then((context) => context.getBean("environment")),
        ];`,
      events: `
        @Component() class Events extends SimpleApplicationEventMulticaster { constructor() { super(); } } // warning: misnamed-context-bean`,
    });
  });
});
