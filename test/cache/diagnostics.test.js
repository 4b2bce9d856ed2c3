import { expect } from "chai";
import { expectFindings } from "../support/project.js";

describe("what the build says of cache annotations", () => {
  let findings;
  const said = (id) => findings.filter((each) => each.id === id).map(({ message }) => message);

  before(() => {
    ({ findings } = expectFindings({
      "app.ts": `import { annotation, Application, Service } from "weftly";
        import { Cacheable, CacheEvict, CachePut } from "weftly/cache";

        interface User { id: string; name: string }
        class Session { #secret = 1; }
        declare const chosen: string;
        const byId = { key: (user: User) => user.id };
        const EvictsUser = annotation(CacheEvict("users", byId));

        @Service() export class Users {
          @Cacheable("users") async find(id: string): Promise<User | undefined> { return undefined; }
          @Cacheable("users", { key: (email: string) => "email:" + email }) async exists(email: string) { return true; }
          @Cacheable("pages") page(text: string, page = 1): User[] { return []; }

          @CacheEvict("users", byId) a(user: User): void {}
          @EvictsUser b(user: User, force: boolean): void {}
          @CacheEvict("users", { key: (user) => user.id, condition: ({ name }) => name !== "" }) c(user: User): void {}
          @CacheEvict("pages", { key: (...args: [User, number]) => [args[0].name, args[1]] }) d(user: User, page: number): void {}
          @CacheEvict("pages") e(text: string, page: number): void {}
          @CacheEvict(["users", "pages"], { allEntries: true }) f(done: () => void): void {}
          @CacheEvict("theirs", { readElsewhere: true }) g(id: string): void {}
          @CachePut("users", { ...byId, unless: (user: User) => !user.name }) async h(user: User): Promise<User> { return user; }

          @CacheEvict("usres") i(id: string): void {} // error: unknown-cache
          @CachePut("accounts") j(id: string): string { return id; } // error: unknown-cache
          @CacheEvict("users") k(user: User): void {} // error: cache-key-mismatch
          @CacheEvict("users", { key: (user) => user.name.length }) l(user: User): void {} // error: cache-key-mismatch
          @CacheEvict("pages") m(text: string): void {} // error: cache-key-mismatch
          @CachePut("users", byId) async n(user: User): Promise<void> {} // error: cache-result-mismatch
          @Cacheable("users") async count(id: string): Promise<number> { return 1; } // error: cache-result-mismatch

          @CacheEvict("users", byId) o(id: string): void {} // error: function-does-not-fit
          @EvictsUser p(id: number): void {} // error: function-does-not-fit
          @CacheEvict("users", { key: (a: string, b: string) => a + b }) q(id: string): void {} // error: function-does-not-fit
          @CacheEvict("users", { key: (user) => user.idd }) r(user: User): void {} // error: function-does-not-fit
          @Cacheable("s", { condition: (id: number) => id > 0 }) s(id: string): number { return 1; } // error: function-does-not-fit
          @Cacheable("t", { unless: (user: User) => !user.id }) async t(): Promise<User | null> { return null; } // error: function-does-not-fit

          @Cacheable("u") u(filter: { session: Session }): number { return 1; } // error: unusable-cache-key
          @Cacheable("v") v(id: string, map: (user: User) => string): number { return 1; } // error: unusable-cache-key
          @Cacheable("w", { key: async (id: string) => id }) w(id: string): number { return 1; } // error: unusable-cache-key
          @Cacheable("x", { key: (id: string) => { id.trim(); } }) x(id: string): number { return 1; } // error: unusable-cache-key

          @Cacheable("y", { ttl: "5 parsecs" }) y(): number { return 1; } // error: invalid-annotation-options
          @CacheEvict("users", { allEntries: true, ...byId }) z(user: User): void {} // error: invalid-annotation-options
          @Cacheable(chosen) named(): number { return 1; } // error: not-constant
          @Cacheable("lines") *lines(): Generator<string> {} // error: unsuitable-method
        }

        @Application() export class App {}`,
    }));
  });

  it("suggests the cache that a misspelt name is near to", () => {
    expect(said("unknown-cache")[0]).to.include("'usres'").and.include("Did you mean 'users'?");
  });

  it("says how a function does not fit, and what it would be given", () => {
    const messages = said("function-does-not-fit").join("\n");
    expect(messages).to.include("it takes User, but 'id' is string").and.include("It is given 'id' (string).");
    expect(messages).to.include("it reads 'idd', which User does not have");
  });

  it("shows both keys where an eviction could never match", () => {
    expect(said("cache-key-mismatch")[0]).to.include(
      "its key is an object with id, name, but that of Users.find is a string",
    );
  });

  it("gives the path to the part of a key that is not data", () => {
    expect(said("unusable-cache-key").join()).to.include("'filter.session' is an instance of Session");
  });
});
