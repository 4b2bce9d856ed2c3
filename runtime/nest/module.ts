import { Inject, type DynamicModule, type Provider } from "@nestjs/common";
import { HttpAdapterHost, ModuleRef, type NestContainer } from "@nestjs/core";
import type { Injector } from "@nestjs/core/injector/injector.js";
import type { ApplicationContext } from "../application-context.js";
import { tableOf } from "../context/root-table.js";
import { BeansError } from "../core/errors.js";
import { NotTransformedError } from "../core/not-transformed.js";
import { runAsync } from "../core/step.js";
import type { Class, Table } from "../core/table.js";
import { expressScopes } from "../web/adapters/express.js";
import { fastifyScopes } from "../web/adapters/fastify.js";
import { BEAN, Bridge, type Setup } from "./bridge.js";
import { installHooks } from "./injector-hooks.js";
import { nestProviders } from "./internal.js";
import { OPTIONS, optionProviders, type WeftlyModuleAsyncOptions, type WeftlyModuleOptions } from "./options.js";
import { beanProviders } from "./tokens.js";
import { applicationOf, modulesOf } from "./wrappers.js";

const SETUP = Symbol("WeftlySetup");
const STARTED = Symbol("WeftlyContext");

const bridges = new WeakMap<NestContainer, Bridge>();

function bridgeFor(application: NestContainer, injector: Injector): Bridge | undefined {
  const [module, second] = modulesOf(application).filter(({ providers }) => providers.has(SETUP));
  if (second) throw new BeansError("WeftlyModule is set up twice in this application. Import it once: it is global.");
  if (!module) return undefined;
  const bridge = new Bridge(application, injector, module, module.providers.get(SETUP)!.instance as Setup);
  bridges.set(application, bridge);
  return bridge;
}

function start(moduleRef: ModuleRef): Promise<Bridge> {
  const bridge = bridges.get(applicationOf(moduleRef));
  if (bridge) return bridge.start();
  throw new BeansError("WeftlyModule was loaded after the application had started. Import it in the root module.");
}

function tableFor(root: Class): Table {
  if (!root) throw new TypeError(`WeftlyModule needs an @Application class, but got ${root}. Is its import circular?`);
  try {
    const table = tableOf(root);
    if (table.features?.includes(nestProviders)) return table;
  } catch (error) {
    if (!(error instanceof NotTransformedError)) throw error;
    error.message +=
      ' With the Nest CLI, run "npx weftly init": "nest build" needs "ts-patch install" and the tsc builder.';
    throw error;
  }
  throw new BeansError(
    `The build did not see that ${root.name} runs inside Nest, so Nest's classes have no advice. ` +
      `Name the class in the call, as in WeftlyModule.forRoot(${root.name}), in a file of the root's project.`,
  );
}

function moduleFor(root: Class, options: Provider[], imports: DynamicModule["imports"]): DynamicModule {
  installHooks(bridgeFor);
  let setup: Setup | undefined;
  const setUp = (): Setup => {
    const table = setup?.table ?? tableFor(root);
    return (setup ??= { root, table, tokens: beanProviders(table) });
  };
  // Nest reads the two lists when it starts. By then, every class of the table has been loaded.
  return {
    module: WeftlyModule,
    global: true,
    imports,
    get providers() {
      return [
        { provide: SETUP, useValue: setUp() },
        { provide: BEAN, useValue: BEAN },
        { provide: STARTED, useFactory: start, inject: [ModuleRef] },
        ...options,
        ...setUp().tokens,
      ];
    },
    get exports() {
      return [BEAN, ...setUp().tokens.map(({ provide }) => provide)];
    },
  };
}

/** Runs a Weftly application inside a Nest application. Import it once: it is global. */
export class WeftlyModule {
  /** `root` is the `@Application` class. Nest's classes under its scan get advice and transactions. */
  static forRoot(root: Class, options: WeftlyModuleOptions = {}): DynamicModule {
    return moduleFor(root, [{ provide: OPTIONS, useFactory: () => options }], []);
  }

  /** Like `forRoot`, with options that come from other providers. */
  static forRootAsync(root: Class, options: WeftlyModuleAsyncOptions): DynamicModule {
    return moduleFor(root, optionProviders(options), options.imports ?? []);
  }

  readonly #bridge: Bridge;
  readonly #host: HttpAdapterHost;

  /** Only Nest makes one. */
  constructor(bridge: object, host: HttpAdapterHost) {
    this.#bridge = bridge as Bridge;
    this.#host = host;
  }

  /** Nest calls this before it adds any route, and after the application's own `use` calls, such as for sessions. */
  protected async configure(): Promise<void> {
    const { options, container } = this.#bridge;
    const adapter = this.#host.httpAdapter;
    if (options.web === false) return;
    const context = container.context as ApplicationContext;
    if (adapter.getType() === "fastify") await fastifyScopes(context, options.web)(adapter.getInstance());
    else adapter.use(expressScopes(context, options.web));
  }

  protected onModuleInit(): Promise<void> {
    return this.#bridge.checkProviders();
  }

  protected async onApplicationBootstrap(): Promise<void> {
    await this.#bridge.proceed();
  }

  protected async onModuleDestroy(): Promise<void> {
    const { container } = this.#bridge;
    if (container.state === "running") await runAsync(() => container.lifecycle?.onClose());
  }

  /** By now the server has answered its last request. */
  protected onApplicationShutdown(): Promise<void> {
    return this.#bridge.close();
  }
}

[STARTED, HttpAdapterHost].forEach((token, index) => Inject(token)(WeftlyModule, undefined, index));
