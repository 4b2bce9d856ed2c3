// How each container is told about a class and asked for it, as its own docs advise.
// A bean is `{ name, deps }`, where `deps` are class names. `scope` is "singleton" or "prototype".

const lower = (name) => name.replace(/^./, (first) => first.toLowerCase());
const typed = ({ deps }, mark = () => "") =>
  deps.map((dep, index) => `${mark(dep)} readonly d${index}: ${dep}`).join(", ");
const declare = (bean, { before = "", inside = "", parameters = typed(bean), assign = "" }) =>
  `${before} export class ${bean.name} { ${inside} id: number; constructor(${parameters}) { ${assign}
    this.id = (${[1, ...bean.deps.map((_, index) => `this.d${index}.id`)].join(" + ")}) % 9973; } }`;

/** `header` starts each file of classes; `start` makes the container; `get` is an expression for a bean. */
export const CONTAINERS = {
  weftly: {
    header: 'import { Component, Scope } from "weftly";',
    declare: (bean, scope) =>
      declare(bean, { before: `@Component() ${scope === "prototype" ? '@Scope("prototype")' : ""}` }),
    start: () => `import { Application, createContext } from "weftly";
      @Application() class App {}
      const context = await createContext(App, { profiles: ["bench"] });`,
    get: (name) => `context.getBean(${name})`,
    isEager: true,
    needsNoList: true,
  },
  NestJS: {
    header: 'import "reflect-metadata"; import { Injectable, Scope } from "@nestjs/common";',
    declare: (bean, scope) =>
      declare(bean, { before: `@Injectable(${scope === "prototype" ? "{ scope: Scope.TRANSIENT }" : ""})` }),
    start: (beans) => `import { Module } from "@nestjs/common"; import { NestFactory } from "@nestjs/core";
      @Module({ providers: [${beans.map(({ name }) => name)}] }) class App {}
      const app = await NestFactory.createApplicationContext(App, { logger: false });`,
    get: (name, scope) => (scope === "prototype" ? `(await app.resolve(${name}))` : `app.get(${name})`),
    isEager: true,
  },
  Inversify: {
    header: 'import { inject, injectable } from "inversify";',
    declare: (bean) => declare(bean, { before: "@injectable()", parameters: typed(bean, (dep) => `@inject(${dep})`) }),
    start: (beans, scope) => `import { Container } from "inversify";
      const container = new Container({ defaultScope: "${scope === "prototype" ? "Transient" : "Singleton"}" });
      ${beans.map(({ name }) => `container.bind(${name}).toSelf();`).join("\n")}`,
    get: (name) => `container.get(${name})`,
  },
  tsyringe: {
    header: 'import "reflect-metadata"; import { injectable, singleton } from "tsyringe";',
    declare: (bean, scope) => declare(bean, { before: scope === "prototype" ? "@injectable()" : "@singleton()" }),
    start: () => 'import { container } from "tsyringe";',
    get: (name) => `container.resolve(${name})`,
  },
  Awilix: {
    header: "",
    declare: (bean) =>
      declare(bean, {
        parameters: bean.deps.length ? `{ ${bean.deps.map(lower)} }: any` : "",
        assign: bean.deps.map((dep, index) => `this.d${index} = ${lower(dep)};`).join(" "),
      }),
    start: (beans, scope) => `import { asClass, createContainer } from "awilix";
      const container = createContainer({ strict: true });
      container.register({ ${beans.map(({ name }) => `${lower(name)}: asClass(${name}).${scope === "prototype" ? "transient" : "singleton"}()`)} });`,
    get: (name) => `container.resolve("${lower(name)}")`,
  },
  "typed-inject": {
    header: "",
    declare: (bean) => declare(bean, { inside: `static inject = ${JSON.stringify(bean.deps.map(lower))} as const;` }),
    start: (beans, scope) => `import { createInjector, Scope } from "typed-inject";
      let injector = createInjector();
      ${beans.map(({ name }) => `injector = injector.provideClass("${lower(name)}", ${name}, Scope.${scope === "prototype" ? "Transient" : "Singleton"});`).join("\n")}`,
    get: (name) => `injector.resolve("${lower(name)}")`,
  },
};

export const BY_HAND = {
  header: "",
  declare: (bean) => declare(bean, {}),
  start: (beans) => beans.map(({ name, deps }) => `const ${lower(name)} = new ${name}(${deps.map(lower)});`).join("\n"),
  get: lower,
  isEager: true,
};

/** One file with the classes and the container. */
export function oneFile(container, beans, scope) {
  return [container.header, ...beans.map((bean) => container.declare(bean, scope)), container.start(beans, scope)].join(
    "\n",
  );
}

/** Each bean needs up to two earlier ones. */
export function layeredBeans(count) {
  return Array.from({ length: count }, (_, index) => ({
    name: `Bean${index}`,
    deps: index === 0 ? [] : [...new Set([Math.floor(index / 2), Math.floor(index / 3)])].map((dep) => `Bean${dep}`),
  }));
}

export const eachContainer = (program) =>
  Object.fromEntries(Object.entries(CONTAINERS).map(([name, container]) => [name, program(container, name)]));
