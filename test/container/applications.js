// Many small applications in one project, so that they share one run of the compiler.
import * as weftly from "../../dist/runtime/index.js";
import { attempt, build, expectFindings } from "../support/project.js";

const TYPES = `Annotation AnnotationMetadata ApplicationEventMulticaster EmbeddedValueResolverAware LifecycleProcessor
  MergedBeanDefinitionPostProcessor MulticastListener RegisteredBeanDefinition StringValueResolver
  ApplicationContextAware ApplicationEventPublisher ApplicationEventPublisherAware ApplicationListener
  BeanDefinitionRegistry BeanDefinitionRegistryPostProcessor BeanFactory BeanFactoryAware BeanFactoryPostProcessor
  BeanNameAware BeanPostProcessor Condition ConditionContext ConfigurableListableBeanFactory Configured
  DestructionAwareBeanPostProcessor DisposableBean Environment EnvironmentAware FactoryBean
  ImportBeanDefinitionRegistrar ImportSelector InitializingBean InstantiationAwareBeanPostProcessor JoinPoint Lifecycle
  ObjectFactory ObjectProvider Ordered PriorityOrdered ProceedingJoinPoint Qualified SmartInitializingSingleton
  SmartInstantiationAwareBeanPostProcessor SmartLifecycle`.split(/\s+/);

/** One line that imports whatever of Weftly's a source text mentions. */
export function importsFor(source) {
  const mentioned = (name) => new RegExp(`\\b${name}\\b`).test(source);
  const names = [...Object.keys(weftly).filter(mentioned), ...TYPES.filter(mentioned).map((name) => `type ${name}`)];
  return `import { ${names.join(", ")} } from "weftly";`;
}

const PRELUDE =
  "export const log: unknown[] = []; declare function setTimeout(run: (value?: never) => void, ms: number): void; " +
  "const pause = (ms = 1) => new Promise((resolve) => setTimeout(resolve, ms));";

/** Each source gets a folder, its imports, `log`, `pause()` and, unless it has one, a root called `App`. */
function filesOf(sources) {
  return Object.fromEntries(
    Object.entries(sources).map(([name, source]) => {
      const whole = /\bclass App\b/.test(source) ? source : `${source}\n@Application() export class App {}`;
      return [`${name}/app.ts`, `${importsFor(whole)} ${PRELUDE} ${whole}`];
    }),
  );
}

/**
 * Like mocha's `it`, for a test with an application of its own. The test gets the module's exports, and `start`,
 * which makes a context that is closed afterwards. All applications of one `scenarios()` are built together.
 */
export function scenarios(settings) {
  const sources = {};
  const contexts = [];
  let project;
  before(() => {
    project = attempt(filesOf(sources), settings);
  });
  afterEach(() => Promise.allSettled(contexts.splice(0).map((context) => context.close())));
  return (title, source, test) => {
    const name = `case${Object.keys(sources).length}`;
    sources[name] = source;
    it(title, async () => {
      const found = project.findings.filter(({ at }) => at.file.includes(`${name}/`));
      const problems = [
        ...project.typeErrors.filter((error) => error.includes(`${name}/`)),
        ...found.map(({ id, at, message }) => `${at.line} ${id}: ${message}`),
      ];
      if (problems.length > 0) throw new Error(problems.join("\n"));
      const module = await project.load(`${name}/app.ts`);
      const start = async (options, root = module.App) => {
        const context = await weftly.createContext(root, options);
        contexts.push(context);
        return context;
      };
      await test({ ...module, start, emitted: () => project.emitted(`${name}/app.ts`) });
    });
  };
}

export const buildApplications = (sources, settings) => build(filesOf(sources), settings);
export const expectFindingsIn = (sources, settings) => expectFindings(filesOf(sources), settings);

/** What a promise rejects with. */
export async function failureOf(promise) {
  const outcome = await promise.then(
    () => undefined,
    (error) => ({ error }),
  );
  if (!outcome) throw new Error("It was expected to fail.");
  return outcome.error;
}
