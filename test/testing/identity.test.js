import { expect } from "chai";
import { createTestContext, fake } from "../../dist/runtime/testing/index.js";
import { scenarios } from "../container/applications.js";

describe("a fake is chosen wherever the original would be", () => {
  const it = scenarios();

  it(
    "a faked prototype is found by the abstract class that the original implements",
    `export abstract class Printer { abstract print(): string }
     @Component() @Scope("prototype") export class Laser implements Printer { print() { return "laser"; } }`,
    async ({ App, Laser, Printer }) => {
      const printer = {};
      const context = await createTestContext(App, { fakes: fake(Laser, printer) });
      expect(context.getBean(Printer)).to.equal(printer);
      await context.close();
    },
  );

  it(
    "a faked generic bean still yields to one that is declared with the very type argument",
    `export interface Store<T> { find(): T | undefined }
     export class Book { id = 1; }
     @Component() export class AnyStore<T> implements Store<T> { find() { return undefined; } }
     @Component() export class BookStore implements Store<Book> { find() { return new Book(); } }
     @Component() export class Shop { constructor(readonly store: Store<Book>) {} }`,
    async ({ App, AnyStore, BookStore, Shop }) => {
      const context = await createTestContext(App, { fakes: fake(AnyStore, {}) });
      expect(context.getBean(Shop).store).to.be.instanceOf(BookStore);
      await context.close();
    },
  );
});
