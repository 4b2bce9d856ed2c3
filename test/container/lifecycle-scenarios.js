// The set-up of each recorded scenario, as TypeScript. Each becomes one file with its own root.

const inject = (name) => `@Autowired() @Qualifier("${name}") dependency!: Stateful;`;
const classOf = (name) => name.toUpperCase();

/** A bean that logs as the recordings' plain beans do. */
function plain(name, { field, takes, marks = "", fails, also = "", members = "" } = {}) {
  const failing = (callback) => (fails === callback ? "throw new AppError();" : "");
  const dependency = field || takes ? "`(${this.dependency.state()})`" : '""';
  return `
    @Component("${name}") ${marks}
    class ${classOf(name)} implements Stateful ${also} {
      ready = false;
      ${field ? inject(field) : ""}
      constructor(${takes ? `readonly dependency: Qualified<Stateful, "${takes}">` : ""}) { log("${name}.construct"); }
      state() { return "${name}:" + (this.ready ? "ready" : "early"); }
      @PostConstruct() init() { log("${name}.init" + ${dependency}); this.ready = true; ${failing("init")} }
      @PreDestroy() destroy() { log("${name}.destroy"); ${failing("destroy")} }
      ${members}
    }`;
}

const plains = (...names) => names.map((name) => plain(name));
const prototype = '@Scope("prototype")';
const lazy = "@Lazy()";

const phased = (name, phase, { automatic = true, marks = "" } = {}) => `
  @Component("${name}") ${marks}
  class ${classOf(name)} implements SmartLifecycle {
    start() { log("${name}.start"); }
    stop() { log("${name}.stop"); }
    getPhase() { return ${phase}; }
    isAutoStartup() { return ${automatic}; }
  }`;

const factory = (singleton) =>
  plain("f", {
    also: ", FactoryBean<Product>",
    members: `getObject() { log("f.getObject"); return new Product(); } isSingleton() { return ${singleton}; }`,
  });

const hook = (processor, name, method, parameters, result = "undefined") =>
  `${method}(${parameters}, name: string) { if (name !== "a") return undefined; log("${processor}.${name}(a)"); return ${result}; }`;
const before = (p) => hook(p, "beforeInitialization", "postProcessBeforeInitialization", "bean: unknown");
const after = (p, result) => hook(p, "afterInitialization", "postProcessAfterInitialization", "bean: Stateful", result);

const everyHook = (substitute) => `
  @Component("p")
  class P implements InstantiationAwareBeanPostProcessor {
    constructor() { log("p.construct"); }
    ${hook("p", "beforeInstantiation", "postProcessBeforeInstantiation", "type: unknown", substitute)}
    ${hook("p", "afterInstantiation", "postProcessAfterInstantiation", "bean: unknown", "true")}
    ${hook("p", "properties", "postProcessProperties", "properties: unknown, bean: unknown")}
    ${before("p")} ${after("p")}
  }`;

const ordered = (name, type, order) => `
  @Component("${name}")
  class ${classOf(name)} implements BeanPostProcessor ${type ? `, ${type}` : ""} {
    ${type ? `getOrder() { return ${order}; }` : ""} ${before(name)} ${after(name)}
  }`;

const wrapsLate = `@Component("p") class P implements BeanPostProcessor { ${after("p", "wrap(bean)")} }`;
const wrapsEarly = `
  @Component("p")
  class P implements SmartInstantiationAwareBeanPostProcessor {
    early = false;
    ${hook("p", "getEarlyBeanReference", "getEarlyBeanReference", "bean: Stateful", "(this.early = true, wrap(bean))")}
    ${after("p", "this.early ? bean : wrap(bean)")}
  }`;

const logs = (...methods) => methods.map((method) => `${method}() { log("a.${method}"); }`).join("\n");
const definedWith = (init, destroy) => `
  @Configuration()
  class Definitions { @Bean({ initMethod: "${init}", destroyMethod: "${destroy}" }) static a(): A { return new A(); } }`;

const cycle = [plain("a", { field: "b" }), plain("b", { field: "a" })];

export const setups = {
  "full-lifecycle": [
    `class A implements BeanNameAware, BeanFactoryAware, ApplicationContextAware, InitializingBean,
        SmartInitializingSingleton, SmartLifecycle, DisposableBean {
      constructor() { log("a.construct"); }
      @Autowired() inject(b: B) { log(\`a.inject(\${b.state()})\`); }
      @PostConstruct() ${logs("postConstruct")}
      @PreDestroy() ${logs("preDestroy")}
      ${logs("setBeanName", "setBeanFactory", "setApplicationContext", "afterPropertiesSet", "initMethod")}
      ${logs("afterSingletonsInstantiated", "start", "stop", "destroy", "destroyMethod")}
      getPhase() { return 0; }
      @EventListener() on(event: ApplicationContextEvent) { log(\`a.on(\${event.constructor.name})\`); }
    }`,
    definedWith("initMethod", "destroyMethod"),
    plain("b"),
    everyHook(),
    `@Component("f")
    class F implements BeanFactoryPostProcessor {
      constructor() { log("f.construct"); }
      postProcessBeanFactory() { log("f.postProcessBeanFactory"); }
    }`,
  ],
  "same-callback-named-three-ways": [
    `class A implements InitializingBean, DisposableBean {
      @PostConstruct() ${logs("afterPropertiesSet")}
      @PreDestroy() ${logs("destroy")}
    }`,
    definedWith("afterPropertiesSet", "destroy"),
  ],
  "independent-beans": plains("c", "a", "b"),
  "field-chain": [plain("a", { field: "b" }), plain("b", { field: "c" }), plain("c")],
  "constructor-chain": [plain("a", { takes: "b" }), plain("b", { takes: "c" }), plain("c")],
  "field-cycle-of-two": cycle,
  "field-cycle-of-three": [plain("a", { field: "b" }), plain("b", { field: "c" }), plain("c", { field: "a" })],
  "field-cycle-forbidden": cycle,
  "constructor-cycle": [plain("a", { takes: "b" }), plain("b", { takes: "a" })],
  "mixed-cycle-field-side-first": [plain("a", { field: "b" }), plain("b", { takes: "a" })],
  "mixed-cycle-constructor-side-first": [plain("a", { takes: "b" }), plain("b", { field: "a" })],
  "prototype-cycle": [plain("a", { field: "b", marks: prototype }), plain("b", { field: "a", marks: prototype })],
  "singleton-and-prototype-cycle": [plain("a", { field: "b" }), plain("b", { field: "a", marks: prototype })],
  "prototype-is-not-destroyed": [plain("a", { marks: prototype })],
  "lazy-beans": [plain("a", { field: "b" }), ...["b", "c", "d"].map((name) => plain(name, { marks: lazy }))],
  "init-failure": [...plains("a", "b"), plain("c", { fails: "init" }), plain("d")],
  "init-failure-in-dependency": [plain("a"), plain("b", { field: "c" }), plain("c", { fails: "init" })],
  "destroy-failure": [plain("a"), plain("b", { fails: "destroy" }), plain("c")],
  "missing-dependency": [plain("a"), plain("b", { field: "c" })],
  "factory-bean-singleton": [factory(true)],
  "factory-bean-not-singleton": [factory(false)],
  "depends-on": [plain("a", { marks: '@DependsOn("c", "b")' }), plain("b"), plain("c", { marks: lazy })],
  "depends-on-cycle": [plain("a", { marks: '@DependsOn("b")' }), plain("b", { marks: '@DependsOn("a")' })],
  "smart-lifecycle-phases": [
    phased("a", 10),
    phased("b", -5),
    phased("c", 0),
    phased("d", 1, { automatic: false }),
    plain("e"),
  ],
  "smart-lifecycle-dependency-beats-phase": [
    phased("a", 1, { marks: '@DependsOn("c")' }),
    phased("b", 2),
    phased("c", 3),
  ],
  "post-processor-order": [
    plain("a"),
    ordered("p"),
    ordered("q", "Ordered", 2),
    ordered("r", "Ordered", 1),
    ordered("s", "PriorityOrdered", 100),
  ],
  "substitute-before-instantiation": [plain("a"), everyHook('{ state: () => "substitute" }')],
  "wrapping-without-cycle": [plain("b", { field: "a" }), plain("a"), wrapsEarly],
  "wrapping-in-cycle-without-early-reference": [...cycle, wrapsLate],
  "wrapping-in-cycle-entered-from-other-side": [...cycle.toReversed(), wrapsLate],
  "wrapping-in-cycle-with-early-reference": [...cycle, wrapsEarly],
};

export const rootOptions = { "field-cycle-forbidden": "{ allowCircularReferences: false }" };

export const shared = `
  export const trace: string[] = [];
  export const log = (entry: string): void => void trace.push(entry);
  export class AppError extends Error {}
  export interface Stateful { state(): string; }
  export class Product { constructor() { log("product.construct"); } state() { return "product:early"; } }
  export const wrap = (bean: Stateful): Stateful => ({ state: () => "wrapped " + bean.state() });
`;
