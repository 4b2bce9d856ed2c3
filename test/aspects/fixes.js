// For each diagnostic: a program that has it, with the edit that its message asks for written as ⟦before¦after⟧.
// Once edited, the program's bean 'subject' must answer `run()` with true. `advised()` says whether advice has run.
const MANAGER = `@Configuration() class Database {
  @Bean() manager(): TransactionManager { return new TransactionManager({ begin() {}, commit() {}, rollback() {} }); } }`;
const aspect = (pointcut) => `@Aspect() class Watch { @Before("${pointcut}") see() { log.push(1); } }`;
const MARKED = `${aspect("@annotation(HERE.Mark) || @within(HERE.Mark)")}`;
const MAILER = "@Service() class Mailer { ready = true; }";
const NEEDS_MAILER =
  "@Service() class Subject { constructor(readonly mailer: Mailer) {} run() { return this.mailer.ready; } }";
const TWO = `interface Port { ready: boolean } @Service() class Off implements Port { ready = false; }`;
const subject = (members) => `@Service() class Subject { ${members} }`;
const ADVISED = subject("run() { return advised(); }");

export const FIXES = [
  // Annotations that would do nothing.
  [
    "idle-transaction-annotation",
    `${MANAGER} ⟦¦@Component()⟧ class Subject { @Transactional() async run() { return active(); } }`,
  ],
  [
    "idle-transaction-annotation",
    {
      "../HERE-legacy/subject.ts":
        "@Component() export class Subject { @Transactional() async run() { return active(); } }",
      "app.ts": `import { Subject } from "../HERE-legacy/subject.js"; ${MANAGER} ⟦¦@Import(Subject)⟧ @Application() class App {}`,
    },
  ],
  [
    "idle-transaction-annotation",
    `${MANAGER} class Base { async run() { return active(); } } const Atomic = annotation(Inherited, Transactional());
    ⟦@Transactional()¦@Atomic⟧ @Service() class Subject extends Base { async other() {} }`,
  ],
  [
    "transactional-new",
    `${MANAGER} @Service() class Work { @Transactional() async run() { return active(); } }
    ${subject("constructor(readonly work: Work) {} run() { return ⟦new Work()¦this.work⟧.run(); }")}`,
  ],
  ["synchronous-transaction", `${MANAGER} ${subject("@Transactional() ⟦¦async⟧ run() { return active(); }")}`],
  [
    "synchronous-transaction",
    `${MANAGER} @Application() class App { ⟦@Bean() @Transactional()¦@Bean({ annotate: [Transactional()] })⟧ subject() { return { run: async () => active() }; } }`,
  ],
  [
    "annotated-factory",
    `${MANAGER} @Application() class App { ⟦@Bean() @Transactional()¦@Bean({ annotate: [Transactional()] })⟧ async subject() { return { run: async () => active() }; } }`,
  ],
  [
    "unreadable-annotate",
    `const Mark = annotation(), marks = [Mark]; ${MARKED}
    @Application() class App { @Bean({ annotate: ⟦marks¦[Mark]⟧ }) subject() { return { run: () => advised() }; } }`,
  ],
  ["no-transaction-manager", `⟦¦${MANAGER}⟧ ${subject("@Transactional() async run() { return active(); }")}`],
  [
    "ambiguous-transaction-manager",
    `${MANAGER} ${MANAGER.replace("Database", "Second").replace("manager()", "other()")}
    ${subject('@Transactional(⟦¦"other"⟧) async run() { return active(); }')}`,
  ],
  [
    "unknown-transaction-manager",
    `${MANAGER} ${subject('@Transactional("⟦manger¦manager⟧") async run() { return active(); }')}`,
  ],
  [
    "idle-annotation",
    `const Mark = annotation(); ${MARKED} ⟦¦@Component()⟧ class Subject { @Mark run() { return advised(); } }`,
  ],
  ["unread-annotation", `const Mark = annotation(); ⟦¦${MARKED}⟧ ${subject("@Mark run() { return advised(); }")}`],
  [
    "unselected-annotation",
    `const Mark = annotation(); ${aspect("@annotation(HERE.Mark)⟦ && execution(* other())¦⟧")}
    ${subject("@Mark other() {} @Mark run() { return advised(); }")}`,
  ],
  [
    "annotation-level",
    `const Mark = annotation(); ${aspect("@annotation(HERE.Mark)⟦¦ || @within(HERE.Mark)⟧")}
    @Mark ${subject("@Mark other() {} run() { return advised(); }")}`,
  ],
  ...["const Mark = annotation(); OVERRIDE ⟦¦@Mark⟧", "const Mark = annotation(⟦¦Inherited⟧); OVERRIDE"].map((text) => [
    "dropped-annotation",
    `${MARKED} ${text.replace("OVERRIDE", "class Base { @Mark run() { return false; } } @Service() class Subject extends Base {")} override run() { return advised(); } }`,
  ]),
  ...["const Mark = annotation(); ⟦¦@Mark⟧", "const Mark = annotation(⟦¦Inherited⟧);"].map((text) => [
    "inherited-methods-missed",
    `${MARKED} ${text} class Base { run() { return advised(); } } @Mark @Service() class Subject extends Base { other() {} }`,
  ]),
  [
    "unmanaged-new",
    `const Mark = annotation(); ${MARKED} @Service() class Work { @Mark run() { return advised(); } }
    ${subject("constructor(readonly work: Work) {} run() { return ⟦new Work()¦this.work⟧.run(); }")}`,
  ],
  [
    "hidden-decorator",
    `${MANAGER} const all = (...parts: unknown[]): any => () => {}; const UseCase = ⟦all¦annotation⟧(Service(), Transactional());
    @UseCase class Subject { async run() { return active(); } }`,
  ],
  [
    "destructured-parameter",
    `${MAILER} ${subject("ready; constructor(⟦{ mailer }: { mailer?: Mailer } = {}¦mailer: Mailer⟧) { this.ready = mailer?.ready; } run() { return this.ready; }")}`,
  ],
  [
    "unused-ignore",
    `// weftly-ignore ⟦unmatched¦unmatched-advice⟧\n${aspect("execution(* nothing())")}\n${subject("run() { return true; }")}`,
  ],

  // Advice.
  ["not-an-aspect", `${aspect("execution(* run())").replace("@Aspect()", "⟦@Component()¦@Aspect()⟧")} ${ADVISED}`],
  ["unmatched-advice", `${aspect("execution(* ⟦rn¦run⟧())")} ${ADVISED}`],
  ["unknown-type", `${aspect("within(HERE.⟦Subjekt¦Subject⟧)")} ${ADVISED}`],
  [
    "unknown-annotation",
    `const Mark = annotation(); ${aspect("@annotation(HERE.⟦Mork¦Mark⟧)")} ${subject("@Mark run() { return advised(); }")}`,
  ],
  [
    "unknown-pointcut",
    `@Aspect() class Watch { ⟦¦@Pointcut("execution(* run())")⟧ runs() {} @Before("runs()") see() { log.push(1); } } ${ADVISED}`,
  ],
  [
    "unbound-parameter",
    `@Aspect() class Watch { @Before("execution(* run())⟦¦ && target(self)⟧") see(self: Subject) { log.push(self); } } ${ADVISED}`,
  ],
  [
    "attribute-mismatch",
    `const Level = annotation<{ level: string }>();
    @Aspect() class Watch { @Before("@annotation(level)") see(level: ⟦{ level: number }¦AttributesOf<typeof Level>⟧) { log.push(level); } }
    ${subject('@Level({ level: "high" }) run() { return advised(); }')}`,
  ],
  ...[
    ["async-around", "⟦async¦⟧ pass(call: ProceedingJoinPoint) { log.push(1); return call.proceed(); }"],
    ["dropped-result", "pass(call: ProceedingJoinPoint) { log.push(1); ⟦¦return⟧ call.proceed(); }"],
  ].map(([id, advice]) => [id, `@Aspect() class Watch { @Around("execution(* run())") ${advice} } ${ADVISED}`]),
  [
    "unawaited-advice",
    `@Aspect() class Watch { @Before("execution(* run())") ⟦async¦⟧ see() { log.push(1); } } ${ADVISED}`,
  ],
  [
    "detached-method",
    `${aspect("execution(* one(..))")} ${subject("one(_: number) { return advised(); } run() { return [1].map(⟦this.one¦(n) => this.one(n)⟧)[0]; }")}`,
  ],
  [
    "unadvised-super-call",
    `${aspect("execution(* one())")} const ONE = "one"; class Base { [ONE]() { return advised(); } }
    @Service() class Subject extends Base { run() { return ⟦super¦this⟧.one(); } }`,
  ],
  [
    "repeated-annotation",
    `const Mark = annotation(); ${MARKED} ${subject("@Mark ⟦@Mark¦⟧ run() { return advised(); }")}`,
  ],
  [
    "foreign-annotation-part",
    `const other = (..._: unknown[]) => void log.push(1); const Both = annotation(Service⟦, other¦⟧);
    ⟦¦@other⟧ @Both class Subject { run() { return advised(); } }`,
  ],
  [
    "unknown-base",
    `${aspect("bean(subject)")} class Store { run() { return advised(); } } const base: unknown = [Store].pop();
    @Service() class Subject extends (base as ⟦any¦typeof Store⟧) {}`,
  ],

  // Wiring.
  ["missing-bean", `${MAILER.replace("@Service()", "⟦¦@Component()⟧")} ${NEEDS_MAILER}`],
  ...[
    ["ambiguous-bean", "⟦¦@Primary⟧", "Port"],
    ["unknown-qualifier", "", 'Qualified<Port, "⟦onn¦on⟧">'],
  ].map(([id, mark, type]) => [
    id,
    `${TWO} ${mark} @Service() class On implements Port { ready = true; } ${subject(`constructor(readonly port: ${type}) {} run() { return this.port.ready; }`)}`,
  ]),
  [
    "constructor-cycle",
    `interface Port { run(): boolean } @Service() class Mailer { ready = true; constructor(port: ⟦Port¦Lazy<Port>⟧) {} }
    ${NEEDS_MAILER.replace("Subject", "Subject implements Port")}`,
  ],
  ["duplicate-name", `@Service(⟦"subject"¦"other"⟧) class Mailer { ready = true; } ${NEEDS_MAILER}`],
  [
    "needs-name",
    `@Configuration() class Flags { @Bean() ready(): boolean { return true; } } ${subject("constructor(readonly flag: ⟦boolean¦Qualified<boolean, 'ready'>⟧) {} run() { return this.flag; }")}`,
  ],
  ["not-constant", `⟦let¦const⟧ name = "subject"; @Service(name) class Named { run() { return true; } }`],
  [
    "unknown-callback",
    `class Subject { ready = false; open() { this.ready = true; } run() { return this.ready; } }
    @Application() class App { @Bean({ initMethod: "⟦opn¦open⟧" }) subject() { return new Subject(); } }`,
  ],
  [
    "rest-parameter",
    `${MAILER} ${subject("all; constructor(⟦...¦⟧all: Mailer[]) { this.all = all; } run() { return this.all[0]!.ready; }")}`,
  ],
  [
    "prototype-cycle",
    `interface Port { run(): boolean } ⟦@Scope("prototype")¦⟧ @Service() class Mailer { ready = true; @Autowired() port!: Port; }
    @Scope("prototype") @Service() class Subject implements Port { @Autowired() mailer!: Mailer; run() { return this.mailer.ready; } }`,
  ],
  [
    "unknown-depends-on",
    `@Service() class Mailer { constructor() { log.push(1); } } @DependsOn("⟦maler¦mailer⟧") ${ADVISED}`,
  ],
  [
    "lonely-decorator",
    `${MAILER} ${subject('⟦¦@Autowired()⟧ @Qualifier("mailer") mailer!: Mailer; run() { return this.mailer.ready; }')}`,
  ],
  [
    "idle-type",
    `${MAILER} ${subject('⟦¦@Autowired()⟧ mailer!: Qualified<Mailer, "mailer">; run() { return this.mailer.ready; }')}`,
  ],
  [
    "unmanaged-class",
    `${MAILER} ⟦¦@Component()⟧ class Subject { @Autowired() mailer!: Mailer; run() { return this.mailer.ready; } }`,
  ],
  [
    "not-inherited",
    `${TWO} ⟦@Primary¦⟧ class Base implements Port { ready = true; } ⟦¦@Primary⟧ @Service() class On extends Base {}
    ${subject("constructor(readonly port: Port) {} run() { return this.port.ready; }")}`,
  ],
  [
    "early-field-use",
    `${MAILER} ${subject("@Autowired() mailer!: Mailer; ready = false; ⟦constructor¦@PostConstruct() start⟧() { this.ready = this.mailer.ready; } run() { return this.ready; }")}`,
  ],
  ["foreign-callback", subject("⟦¦@PostConstruct()⟧ onModuleInit() { log.push(1); } run() { return advised(); }")],
  [
    "undeclared-callback",
    `@Service() class Subject ⟦¦implements InitializingBean⟧ { afterPropertiesSet() { log.push(1); } run() { return advised(); } }`,
  ],
  [
    "hidden-callback",
    `interface Port { run(): boolean } class Real implements Port { @PostConstruct() start() { log.push(1); } run() { return advised(); } }
    const make = () => new Real(); @Application() class App { @Bean() subject(): ⟦Port¦Real⟧ { return make(); } }`,
  ],
  [
    "empty-injection",
    `interface Port { ready: boolean } ⟦¦@Component()⟧ class On implements Port { ready = true; }
    ${subject("constructor(readonly ports: Port[]) {} run() { return this.ports[0]?.ready; }")}`,
  ],
  [
    "static-bean-call",
    `class Mailer { ready = true; } class Subject { constructor(readonly mailer: Mailer) {} run() { return this.mailer.ready; } }
    @Application() class App { @Bean() static mailer() { return new Mailer(); } @Bean() subject(⟦¦mailer: Mailer⟧) { return new Subject(⟦App.mailer()¦mailer⟧); } }`,
  ],
  [
    "empty-factory",
    `@Application() class App { @Bean() subject() { const made = { run: () => true }; ⟦¦return made;⟧ } }`,
  ],
  ["misspelt-scope", `@Scope("⟦protoype¦prototype⟧") ${subject("run() { return true; }")}`],
  [
    "misspelt-profile",
    `@Application({ profiles: ["staging"] }) class App {} @Profile("!⟦stagign¦staging⟧") ${subject("run() { return true; }")}`,
  ],
];
