// Many small applications in one project, which is built once for each way of compiling it.
import { build } from "../support/project.js";

export const IMPORTS = `import { Advisor, After, AfterReturning, AfterThrowing, annotation, Application, Around, Aspect, Autowired, Bean, Before, Component, Configuration, createContext, DeclareError, DeclareParents, DeclareWarning, Lazy, Order, Pointcut, PostConstruct, Profile, Scope, Service, type AttributesOf, type FactoryBean, type JoinPoint, type MethodInterceptor, type MethodInvocation, type Ordered, type ProceedingJoinPoint } from "weftly";`;

const MODES = {
  "ES modules and standard decorators": {},
  "CommonJS, ES2020 and experimental decorators": {
    module: "cjs",
    decorators: "experimental",
    compilerOptions: { target: "ES2020", emitDecoratorMetadata: true, declaration: true },
  },
};

/**
 * `define` is given `scenario(title, source, check, options)`. `source` is a file, or files by name; app.ts gains a root,
 * unless it has one, and a `log` array. `check` gets app.ts's exports, `context` and `bean(name)`.
 * Options: `only` ("standard" or "experimental"), `context` (options of createContext), `warnings` (their ids).
 */
export function scenarios(title, define, settings = {}) {
  const all = [];
  define((name, source, check, options = {}) => all.push({ name, source, check, options, folder: `s${all.length}` }));

  for (const [mode, modeSettings] of Object.entries(MODES)) {
    const selected = all.filter(({ options: { only } }) => !only || only === (modeSettings.decorators ?? "standard"));
    describe(`${title}, with ${mode}`, () => {
      let project;
      before(() => {
        project = build(Object.fromEntries(selected.flatMap(filesOf)), { ...modeSettings, ...settings });
      });
      for (const { name, check, options, folder } of selected) {
        it(name, async () => {
          const found = project.findings.filter(({ at }) => at.file.startsWith(`src/${folder}/`));
          if (found.map(({ id }) => id).join() !== (options.warnings ?? []).join()) {
            throw new Error(
              `Expected [${options.warnings ?? ""}], found:\n${found.map(({ message }) => message).join("\n")}`,
            );
          }
          const app = await project.load(`${folder}/app.ts`);
          const context = await app.start(options.context);
          const emitted = (file = "app.ts") => project.emitted(`${folder}/${file}`);
          try {
            await check({ ...app, context, bean: (bean) => context.getBean(bean), emitted });
          } finally {
            await context.close();
          }
        });
      }
    });
  }
}

function filesOf({ source, folder }) {
  const files = typeof source === "string" ? { "app.ts": source } : { "app.ts": "", ...source };
  const header = (name) => `${IMPORTS} import { log } from "./${"../".repeat(name.split("/").length - 1)}log.js";`;
  const footer = (text) => `
    ${text.includes("@Application") ? "" : "@Application() export class App {}"}
    export { log };
    export const start = (options?: object) => createContext(App, options);`;
  return [
    [`${folder}/log.ts`, "export const log: unknown[] = [];"],
    ...Object.entries(files).map(([name, text]) => [
      `${folder}/${name}`,
      `${header(name)}\n${text.replaceAll("HERE", folder)}${name === "app.ts" ? footer(text) : ""}`,
    ]),
  ];
}
