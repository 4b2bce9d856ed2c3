import { expect } from "chai";
import fc from "fast-check";
import { createEnvironment } from "../../dist/runtime/environment/environment.js";
import { matchesProfiles, profileNames } from "../../dist/runtime/environment/profiles.js";

const isolated = (options, parent) => createEnvironment({ env: {}, args: [], ...options }, parent);
const having = (properties) => isolated({ properties });

describe("environment", () => {
  it("prefers code to arguments, and arguments to variables", () => {
    const environment = isolated({
      properties: { a: "code" },
      args: ["--a=argument", "--b=argument"],
      env: { A: "variable", B: "variable", C: "variable" },
    });
    expect(["a", "b", "c", "d"].map((key) => environment.getProperty(key, "fallback"))).to.deep.equal([
      "code",
      "argument",
      "variable",
      "fallback",
    ]);
    expect(() => environment.getRequiredProperty("d")).to.throw("Property is not set: d");
  });

  it("reads the process's variables by default", () => {
    process.env.WEFTLY_SAMPLE_PORT = "81";
    try {
      expect(createEnvironment().getProperty("weftly.sample.port")).to.equal("81");
      expect(isolated().containsProperty("weftly.sample.port")).to.equal(false);
    } finally {
      delete process.env.WEFTLY_SAMPLE_PORT;
    }
  });

  it("finds a key in each of its spellings", () => {
    for (const options of [
      { env: { DB_POOL_SIZE: "3" } },
      { env: { DB_POOLSIZE: "3" } },
      { env: { db_pool_size: "3" } },
      { args: ["--db.pool_size=3"] },
      { properties: { db: { "pool-size": 3 } } },
    ]) {
      for (const key of ["db.poolSize", "db.pool-size"]) expect(isolated(options).getProperty(key)).to.equal("3");
    }
    expect(isolated({ env: { HOSTNAME: "x" } }).containsProperty("host.name")).to.equal(false);
  });

  it("reads flags, repeats and the end of the options", () => {
    const environment = isolated({ args: ["file", "--verbose", "--tag=a", "--tag=b=c", "--", "--late=1"] });
    expect(["verbose", "tag", "late"].map((key) => environment.getProperty(key))).to.deep.equal([
      "true",
      "a,b=c",
      undefined,
    ]);
  });

  it("treats the names of Object's members as ordinary keys", () => {
    const environment = isolated({ properties: JSON.parse('{ "__proto__": { "bad": 1 } }'), args: ["--toString=x"] });
    expect(environment.getProperty("__proto__.bad")).to.equal("1");
    expect(environment.getProperty("toString")).to.equal("x");
    expect(environment.containsProperty("constructor")).to.equal(false);
    expect({}.bad).to.equal(undefined);
  });

  it("ranks a parent's sources with the child's", () => {
    const parent = isolated({ profiles: "dev", properties: { a: "parent" }, env: { B: "variable" } });
    const child = createEnvironment({ profiles: ["eu"], properties: { a: "child" } }, parent);
    child.addPropertySource({ name: "file", order: 500, properties: { b: "file", c: "file" } });
    expect(child.resolvePlaceholders("${a} ${b} ${c}")).to.equal("child variable file");
    expect(child.activeProfiles).to.deep.equal(["dev", "eu"]);
    expect(parent.containsProperty("c")).to.equal(false);
  });
});

describe("profiles", () => {
  it("come from the environment unless code gives them", () => {
    const env = { WEFTLY_PROFILES_ACTIVE: "prod, eu" };
    expect(isolated({ env }).activeProfiles).to.deep.equal(["prod", "eu"]);
    expect(isolated({ env, profiles: ["test"] }).activeProfiles).to.deep.equal(["test"]);
    expect(isolated({ env, profiles: [] }).acceptsProfiles("default")).to.equal(true);
    expect(isolated({ env }).acceptsProfiles("default", "!eu")).to.equal(false);
  });

  it("come from Spring's key too, in the first source that has either", () => {
    const env = { SPRING_PROFILES_ACTIVE: "prod" };
    const environment = isolated({ env });
    environment.addPropertySource({ name: "file", order: 500, properties: { "weftly.profiles.active": "dev" } });
    expect(environment.activeProfiles).to.deep.equal(["prod"]);
    expect(isolated({ env, args: ["--spring.profiles.active=a,b"] }).activeProfiles).to.deep.equal(["a", "b"]);
    expect(isolated({ env, profiles: [] }).activeProfiles).to.deep.equal([]);
  });

  it("evaluate as JavaScript's operators do", () => {
    const { expression } = fc.letrec((tie) => ({
      expression: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom("a", "b", "c"),
        tie("expression").map((inner) => `!${inner}`),
        fc
          .tuple(fc.array(tie("expression"), { minLength: 1, maxLength: 3 }), fc.constantFrom(" & ", "|"))
          .map(([parts, operator]) => `(${parts.join(operator)})`),
      ),
    }));
    const agrees = (text, active) =>
      matchesProfiles(text, active) ===
      !!new Function("a", "b", "c", `return ${text}`)(...["a", "b", "c"].map((name) => active.includes(name)));
    fc.assert(fc.property(expression, fc.subarray(["a", "b", "c"]), agrees), { seed: 1 });
    expect(profileNames("a & (b | !a)")).to.deep.equal(["a", "b"]);
  });

  it("refuse a malformed expression", () => {
    for (const text of ["", "a &", "a & b | c", "(a", "a)", "a b", "a,b", "!", "()", "a && b"]) {
      expect(() => matchesProfiles(text, ["a"]), text).to.throw("Malformed profile expression");
    }
  });
});

describe("placeholders", () => {
  it("have defaults, nest and can be escaped", () => {
    const environment = having({ user: "ada", level: 2, "title.2": "senior", sign: "${user}!", empty: "" });
    for (const [text, expected] of [
      ["${user:unused} ${sign}", "ada ada!"],
      ["${none:}|${none:a:b}|${empty:x}", "|a:b|"],
      ["${none:${other:${user}}}", "ada"],
      ["${title.${level}}", "senior"],
      ["${user:${none}}", "ada"],
      ['${none:{"a":1}}', '{"a":1}'],
      ["\\${user} ${none:\\${user}} $5 ${open", "${user} ${user} $5 ${open"],
    ]) {
      expect(environment.resolvePlaceholders(text)).to.equal(expected);
    }
  });

  it("show the chain of a cycle and of a missing key", () => {
    expect(() => having({ a: "${b}", b: "x${c}", c: "${a}" }).getProperty("a")).to.throw("cycle: a → b → c → a");
    expect(() => having({ a: "${b}" }).resolvePlaceholders("${a}")).to.throw("not set: a → b");
  });

  it("mean a variable where they spell their own key", () => {
    const properties = { port: "${PORT:80}", url: "x:${PORT:81}", a: "${a}" };
    expect(having(properties).resolvePlaceholders("${port} ${url}")).to.equal("80 x:80");
    expect(isolated({ properties, env: { PORT: "1" } }).resolvePlaceholders("${port} ${url}")).to.equal("1 x:1");
    expect(isolated({ env: { A_B: "${A_B:x}y" } }).getProperty("a.b")).to.equal("xy");
    expect(() => having(properties).getProperty("a")).to.throw("cycle: a → a");
  });

  it("do not show a piece of a password that looks like one", () => {
    expect(() => having({ password: "x${hunter}2" }).getProperty("password")).to.throw(/password → \$\{…\}$/);
    expect(() => having({ password: "${DB_PASS}" }).getProperty("password")).to.throw("password → DB_PASS");
    for (const url of ["pg://u:ab${cde}f@h/d", "pg://u:${cde}f@h", "Server=h;Pwd=ab${cde};", "Bearer ab${cde}f"])
      expect(() => having({ url }).getProperty("url"), url).to.throw(/url → \$\{…\}$/);
    for (const url of ["pg://u:${DB_X}@h/d", "pg://${DB_X}:1/d", "/v${DB_X}"])
      expect(() => having({ url }).getProperty("url"), url).to.throw("url → DB_X");
  });

  it("draw random values, once for each place in a setting", () => {
    const id = "${random.uuid}";
    const parent = having({ a: id, b: id, pair: `${id} ${id}`, "random.int": 7 });
    const drawn = parent.resolvePlaceholders("${a} ${b} ${pair} ${random.uuid} ${random.uuid}").split(" ");
    expect(new Set(drawn).size).to.equal(6);
    expect(drawn[0]).to.match(/^[\da-f-]{36}$/);
    expect(isolated({}, parent).getProperty("a")).to.equal(drawn[0]);
    expect(parent.resolvePlaceholders("${random.value} ${random.long} ${random.int}")).to.match(
      /^[\da-f]{32} -?\d+ 7$/,
    );
    const seen = (text) => [...new Set(Array.from({ length: 200 }, () => parent.resolvePlaceholders(text)))];
    expect(seen("${random.int(2)}")).to.have.members(["0", "1"]);
    expect(seen("${random.long[-1,2]}")).to.have.members(["-1", "0", "1"]);
    expect(() => seen("${random.int(5,5)}")).to.throw("has no valid range");
  });

  it("stop an explosion, and finish one that makes no text", () => {
    const doubling = (last) =>
      having({
        ...Object.fromEntries(Array.from({ length: 80 }, (_, n) => [`k${n}`, `\${k${n + 1}}`.repeat(2)])),
        k80: last,
      });
    expect(() => doubling("x").getProperty("k0")).to.throw("over 1000000 characters: k0 → k1 → k2");
    expect(doubling("").getProperty("k0")).to.equal("");
    expect(() => having({}).resolvePlaceholders("${a:".repeat(500) + "}".repeat(500))).to.throw("over 100 deep");
  });
});
