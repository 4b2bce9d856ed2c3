// The ways to write a class with an annotated method, and to come by an object of it. `mark` is the annotation, or nothing.

/** How `run` is declared. `body` is an expression that notes the call. */
export const MEMBERS = {
  method: (mark, body) => `${mark} run(a: number, b: number) { return [a, b, ${body}]; }`,
  async: (mark, body) => `${mark} async run(a: number, b = 5) { await 0; return [a, b, ${body}]; }`,
  promise: (mark, body) =>
    `${mark} run({ toFixed }: number, ...rest: number[]) { return Promise.resolve([toFixed.name, rest, ${body}]); }`,
  arguments: (mark, body) => `${mark} run(a: number, b?: number) { return [...arguments, ${body}]; }`,
  overloads: (mark, body) =>
    `run(a: number): unknown; run(a: number, b: number): unknown; ${mark} run(...all: number[]) { return [all, ${body}]; }`,
  generator: (mark, body) => `${mark} *run(a: number, b: number) { yield a + b; yield ${body}; }`,
  "async generator": (mark, body) => `${mark} async *run(a: number, b: number) { yield a + b; yield ${body}; }`,
  decorated: (mark, body) => `@passThrough ${mark} async run(a: number, b: number) { return [a, b, ${body}]; }`,
  arrow: (mark, body) => `${mark} run = (a: number, b?: number) => [a, b, ${body}];`,
  "async arrow": (mark, body) => `${mark} run = async (a: number, b: number) => [a, b, ${body}];`,
  "wrapped field": (mark, body) => `${mark} run = forward((a: number, b: number) => [a, b, ${body}]);`,
};

/** A field belongs to the object, so no copy of a prototype and no `super` reaches it. */
export const isField = (member) => /arrow|field/.test(member);

/** How the class `Subject` comes to have `run`. `top` stands before its declaration, and `plain` is `run` unannotated. */
export const LINEAGES = {
  own: ({ top, run }) => `${top} class Subject { ${run} }`,
  inherited: ({ top, run }) =>
    `abstract class Holder { ${run} } class Middle extends Holder {} ${top} class Subject extends Middle {}`,
  overriding: ({ top, run, plain }) => `class Base { ${plain} } ${top} class Subject extends Base { ${run} }`,
  "class expression": ({ top, run }) => `const Holder = class { ${run} }; ${top} class Subject extends Holder {}`,
  "decorated class": ({ top, run }) => `@passThrough ${top} class Subject { ${run} }`,
  "mixin function": ({ top, run }) =>
    `const mixin = <B extends Maker>(Base: B) => { class Holder extends Base { ${run} } return Holder; };
    ${top} class Subject extends mixin(mixin(class {})) {}`,
  "conditional base": ({ top, run, plain }) =>
    `class Other { ${plain} } class Holder { ${run} } const Base = never ? Other : Holder; ${top} class Subject extends Base {}`,
  "assigned base": ({ top, run, plain }) =>
    `class Other { ${plain} } class Holder extends Other { ${run} } let Base = Other; if (!never) Base = Holder;
    ${top} class Subject extends Base {}`,
  "base from a function": ({ top, run, plain }) =>
    `class Other { ${plain} } class Holder { ${run} } function pick(): typeof Other { if (never) return Other; return Holder; }
    ${top} class Subject extends pick() {}`,
  "unknown base": ({ top, run }) => `class Holder { ${run} } ${top} class Subject extends (hide(Holder) as Maker) {}`,
};

export const PROTOTYPE_LINEAGES = {
  "reached on super": ({ top, run }) =>
    `class Holder { ${run} } ${top} class Subject extends Holder { override run(a: any, b?: any): any { return super.run(a, b); } }`,
  "merged interface": ({ top, run }) =>
    `class Holder { ${run} } interface Subject extends Holder {} ${top} class Subject {} copy(Subject, Holder);`,
  "typed copy": ({ top, run }) =>
    `class Holder { ${run} } class Other { other() {} }
    const both = <A extends {}, B extends {}>(a: new () => A, b: new () => B) => copy(copy(class {}, a), b) as new () => A & B;
    ${top} class Subject extends both(Other, Holder) {}`,
  "untyped copy": ({ top, run }) => `class Holder { ${run} } ${top} class Subject {} copy(Subject, Holder);`,
};

const bean = (method) => (name) => ({
  wiring: `@Configuration("${name}s") class Wiring { @Lazy @Bean("${name}") ${method} }`,
});
const outside = (expression) => () => ({ made: expression });

/** How the object is made: by the context under the name `name`, or with the expression `made`. */
export const MAKERS = {
  component: (name) => ({ top: `@Lazy @Service("${name}")` }),
  prototype: (name) => ({ top: `@Scope("prototype") @Service("${name}")` }),
  factory: bean("made() { return new Subject(); }"),
  "factory with a helper": bean("made(): Subject { return instantiate(Subject); }"),
  "async factory": bean("async made(): Promise<Subject> { return instantiate(Subject); }"),
  "factory of another type": bean("made(): Named { return hide(instantiate(Subject)) as Named; }"),
  "new outside": outside("new Subject()"),
  "another container": outside("instantiate(Subject)"),
  "component made elsewhere": (name) => ({ top: `@Lazy @Service("${name}")`, made: "instantiate(Subject)" }),
};

export const SUPPORT = `
  export type Maker = new (...args: any[]) => {};
  export interface Named { name?: string }
  export const never: boolean = false;
  export const hide = (value: unknown): unknown => [value].pop();
  export const instantiate = <T>(type: new () => T): T => new type();
  export const forward = <A extends unknown[], R>(fn: (...args: A) => R) => (...args: A): R => fn(...args);
  export const passThrough = (..._: any[]): any => undefined;
  export function copy(to: Maker, from: Maker): Maker {
    for (const name of Object.getOwnPropertyNames(from.prototype))
      if (name !== "constructor") Object.defineProperty(to.prototype, name, Object.getOwnPropertyDescriptor(from.prototype, name)!);
    return to;
  }`;
