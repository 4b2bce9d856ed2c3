import { expect } from "chai";
import { buildLibrary, NAME, withInstalled } from "../libraries/billing.js";
import { build } from "../support/project.js";

const STARTER = `
import { annotation, Autowired, Bean, ConditionalOnBean, Configuration, Import } from "weftly";
import type { Annotation, AnnotationMetadata, ApplicationContext, BeanDefinitionRegistry, Environment } from "weftly";
import type { ImportBeanDefinitionRegistrar } from "weftly";

export abstract class Broker {}
export class Queue { constructor(readonly size: number) {} }
export class Worker { @Autowired() broker!: Broker; work(): string { return "worked"; } }

export class Queues implements ImportBeanDefinitionRegistrar {
  registerBeanDefinitions(registry: BeanDefinitionRegistry, _: Environment, importing: AnnotationMetadata): void {
    registry.registerBeanDefinition("queue", { type: Queue, args: [importing.getAnnotationAttributes(EnableQueue)!.size] });
  }
}

@Configuration()
export class Workers {
  @Bean() @ConditionalOnBean(Broker) worker(context: ApplicationContext): { made: Worker } {
    return { made: context.createBean(Worker) };
  }
}

export const EnableQueue: Annotation<{ size: number }> = annotation(Import(Queues, Workers));
export const adopt = (context: ApplicationContext, object: object): void => context.autowireBean(object);`;

const APP = `
import { Application, Around, Aspect, Autowired, Component, createContext, Profile, type ProceedingJoinPoint } from "weftly";
import { adopt, Broker, EnableQueue, Queue, type Worker } from "${NAME}";

@Component() @Profile("broker") class Rabbit extends Broker {}
@Aspect() class Loud { @Around("execution(* work())") shout(call: ProceedingJoinPoint) { return call.proceed() + "!"; } }
class Handler { @Autowired() queue!: Queue; }
@Application() @EnableQueue({ size: 4 }) class App {}

export async function run(profiles: string[]) {
  const context = await createContext(App, { profiles });
  const handler = new Handler();
  adopt(context, handler);
  const made = context.containsBean("worker") ? context.getBean<{ made: Worker }>("worker").made : undefined;
  return [handler.queue.size, made?.broker instanceof Rabbit, made?.work()];
}`;

describe("a library that extends the container", () => {
  it("reads the application's annotation, depends on its beans, and creates and autowires objects in it", async () => {
    const library = buildLibrary({ files: { "index.ts": STARTER } });
    const application = build({ "app.ts": APP }, { folder: withInstalled(library.folder) });
    expect([...library.findings, ...application.findings]).to.deep.equal([]);
    const { run } = await application.load();
    expect(await run(["broker"])).to.deep.equal([4, true, "worked!"]);
    expect(await run([])).to.deep.equal([4, false, undefined]);
  });
});
