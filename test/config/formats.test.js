import { expect } from "chai";
import { stringify } from "dot-properties";
import fc from "fast-check";
import { parseSettings } from "../../dist/runtime/config/formats/parse-settings.js";
import { expandPlaceholders } from "../../dist/runtime/environment/placeholders.js";

async function read(file, content, options) {
  const { documents } = await parseSettings(Buffer.from(content), file, options);
  return Object.fromEntries(documents.flatMap(({ properties }) => Object.entries(properties)));
}

const refusal = (file, content) => read(file, content).then(JSON.stringify, ({ message }) => message);
const utf16 = (text) => Buffer.from(text, "utf16le");

const samples = {
  "a.properties": "# note\nname=Zoë\nport=80\n",
  ".env": "# note\nname=Zoë\nport=80\n",
  "a.yaml": "# note\nname: Zoë\nport: 80\n",
  "a.json": '{\n"name": "Zoë",\n"port": 80\n}\n',
};
const savings = {
  "a byte-order mark": (text) => `\uFEFF${text}`,
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  "UTF-16": (text) => utf16(`\uFEFF${text}`),
  "big-endian UTF-16": (text) => utf16(`\uFEFF${text}`).swap16(),
  "UTF-16 with no mark": utf16,
  "blank lines and trailing spaces": (text) => `\n${text.replaceAll("\n", "  \n\n")}`,
  "no last line end": (text) => text.trimEnd(),
};

describe("files of settings", () => {
  for (const [name, save] of Object.entries(savings)) {
    it(`read the same with ${name}`, async () => {
      for (const [file, text] of Object.entries(samples)) {
        expect(await read(file, save(text)), file).to.deep.equal({ name: "Zoë", port: "80" });
      }
    });
  }

  it("may be Latin-1: .properties always, others when told", async () => {
    expect(await read("a.properties", Buffer.from("a=Zo\xEB \x80", "latin1"))).to.deep.equal({ a: "Zoë €" });
    expect(await read("a.yml", Buffer.from("a: Zoë", "latin1"), { encoding: "latin1" })).to.deep.equal({ a: "Zoë" });
  });

  it("reads .properties as people write them", async () => {
    const text = [
      "a = Zo\\u00eb",
      "b: one, \\",
      "    two",
      "c  three",
      'd="x # y" # note',
      "export e=5",
      "! note",
      "f=C:\\\\temp",
      "g=\\${kept}",
      "h=end\\ ",
      "i=#fff",
      "j\\ k==",
      'l=\\"q\\"',
      "a=Zoë",
    ];
    expect(await read("a.properties", text.join("\r\n"))).to.deep.equal({
      a: "Zoë",
      b: "one, two",
      c: "three",
      d: "x # y",
      e: "5",
      f: "C:\\temp",
      g: "\\${kept}",
      h: "end ",
      i: "#fff",
      "j k": "=",
      l: '"q"',
    });
  });

  it("reads back what a .properties writer wrote", async () => {
    const value = fc
      .string({ unit: fc.constantFrom(..."ab =:\\\n\té€!$") })
      .filter((text) => !/^[a-z]:/.test(text) && text === text.trim());
    const same = async (a) =>
      void expect(await read("a.properties", stringify({ a }, { lineWidth: 12 }))).to.deep.equal({ a });
    await fc.assert(fc.asyncProperty(value, same), { seed: 3 });
  });

  it("reads .env as people write it", async () => {
    const text = [
      "export A=1",
      'B="x # y\\n\\"z\\"" # note',
      "C='${raw}\\n'",
      'D="two',
      'lines"',
      "E = spaced # note",
      "F=",
      "G=C:\\new",
      "H=a,\\",
      "  b",
      "I=a=b",
      "J=${A:-1}${B-x}${c-d}$cost",
      "K='${A:-1}$A'",
    ];
    expect(await read(".env.local", text.join("\n"))).to.deep.equal({
      A: "1",
      B: 'x # y\n"z"',
      C: "\\${raw}\\n",
      D: "two\nlines",
      E: "spaced",
      F: "",
      G: "C:\\new",
      H: "a,b",
      I: "a=b",
      J: "${A:1}${B:x}${c-d}$cost",
      K: "\\${A:-1}$A",
    });
  });

  it("keeps YAML's and JSON's scalars as they were written", async () => {
    const yaml =
      "base: &base { v: 1.10, zip: 007 }\nuse:\n  <<: *base\n  zip: no\n  list: [a]\n  none: ~\n  '[a.b]': |\n    text\n";
    expect(await read("a.yaml", yaml)).to.deep.equal({
      "base.v": "1.10",
      "base.zip": "007",
      "use.v": "1.10",
      "use.zip": "no",
      "use.list[0]": "a",
      "use[a.b]": "text\n",
    });
    const json = '{ // note\n "id": 9007199254740993, "a": [{ "b": true }], "none": null, "empty": [], }';
    expect(await read("a.json", json)).to.deep.equal({ id: "9007199254740993", "a[0].b": "true", empty: "" });
  });

  it("reads YAML's sets as lists, and its ordered maps as mappings", async () => {
    expect(await read("a.yaml", "a: !!set { x, y }\nb: !!omap [x: 1, y: 2]\nc: !!set\n  ? z\nd: [x: 1]")).to.deep.equal(
      {
        ...{ "a[0]": "x", "a[1]": "y", "b.x": "1", "b.y": "2", "c[0]": "z", "d[0].x": "1" },
      },
    );
  });

  it("gives a single-quoted value of .env exactly as it was written", async () => {
    const value = fc.array(fc.constantFrom("${", "}", "\\", "a", ":", "$", "{")).map((parts) => parts.join(""));
    const same = async (text) =>
      void expect(expandPlaceholders((await read(".env", `A='${text}'`)).A, () => "wrong")).to.equal(text);
    await fc.assert(fc.asyncProperty(value, same), { seed: 5, numRuns: 500 });
  });

  it("counts lines across comments and continued values", async () => {
    const { documents } = await parseSettings(Buffer.from("# a \\\na=1\\\n 2\\\\\n\n  b=3"), "a.properties");
    expect({ ...documents[0].properties }).to.deep.equal({ a: "12\\", b: "3" });
    expect([...documents[0].lines.values()]).to.deep.equal([2, 5]);
  });

  it("keeps the dot of a name such as .png", async () => {
    expect(await read("a.yaml", "types: { .png: a, b.c: d }")).to.deep.equal({ "types[.png]": "a", "types.b.c": "d" });
  });

  it("pollutes no prototype", async () => {
    for (const [file, text] of [
      ["a.json", '{"__proto__":{"bad":1}}'],
      ["a.yaml", "__proto__:\n  bad: 1"],
      ["a.properties", "__proto__.bad=1"],
    ]) {
      expect(await read(file, text)).to.deep.equal({ "__proto__.bad": "1" });
    }
    expect(Object.keys(await read(".env", "__proto__=1"))).to.deep.equal(["__proto__"]);
    expect({}.bad).to.equal(undefined);
  });

  const bomb = (use) =>
    Array.from({ length: 12 }, (_, n) => `k${n}: &k${n} ${n ? use(Array(9).fill(`*k${n - 1}`)) : "{}"}`).join("\n");
  for (const [name, file, content, expected] of [
    [
      "mixed encodings",
      "a.properties",
      Buffer.concat([Buffer.from("a=é\n"), Buffer.from("b=é\n", "latin1")]),
      ":2: This line is not UTF-8, but line 1 is",
    ],
    [
      "Latin-1 where UTF-8 is the rule",
      ".env",
      Buffer.from("A=1\nB=é\n", "latin1"),
      ":2: This line is not valid UTF-8",
    ],
    [
      "UTF-16 added to UTF-8",
      ".env",
      Buffer.concat([Buffer.from("A=1\n"), utf16("B=2\n")]),
      ":2: This line holds a zero byte",
    ],
    ["a key with two values", "a.properties", "a=1\n\na=hunter2", ":3: a is set to something else on line 1"],
    ["a Windows path", "a.properties", "\na=C:\\temp", ":2: a: A backslash starts an escape"],
    ["a broken escape", "a.properties", "a=\\u12", ":1: a: \\u needs four"],
    ["a space after a continuation", "a.properties", "a=x,\\ \ny", ":1: a: There are spaces after the backslash"],
    ["a comment after a value", "a.properties", "a=hunter2 # note", ':1: a: " # " may be a comment'],
    ["a section", "a.properties", "[db]\na=1", ":1: A .properties file has no [sections]"],
    ["a # in a bare value", ".env", "A=hunter2#x", ':1: A: "#" may start a comment'],
    ["a variable without braces", ".env", "A=1\nB=$A/hunter2", ":2: B: $A may be text or a variable"],
    ["a shell's other expansions", ".env", "A=${B:?hunter2}", ":1: A: A shell's ${NAME:?...} is not supported"],
    ["an open quote", ".env", 'A=1\nB="hunter2\nC=3', ":2: B: The quote is not closed"],
    ["a line with no name", ".env", "A=1\nhunter2", ":2: Expected NAME=value"],
    ["broken JSON", "a.json", '{\n"a": hunter2 }', ":2: This is not valid JSON, at column 6"],
    ["a repeated JSON key", "a.json", '{ "a": 1,\n"a": 2 }', ":2: a is set to something else on line 1"],
    ["JSON without end", "a.json", "[".repeat(1e5), ":1: The JSON is nested too deeply"],
    ["tabs", "a.yaml", "a:\n\tb: 1", ":2: Tabs are not allowed"],
    ["a no-break space", "a.yaml", "a:\n  b:\u00A0x", ":2: This line has a no-break space"],
    ["a colon with no space", "a.yaml", "a:\n  b:hunter2", ":2: A key needs a colon and a space"],
    ["a repeated YAML key", "a.yaml", "a: { b: 1 }\na: { c: 1 }", ":2: a is set twice"],
    ["a value read as a tag", "a.yaml", "a: !hunter2", ":1: This is an unknown tag"],
    ["a value read as an alias", "a.yaml", "a: *hunter2", ":1: This alias has no anchor"],
    ["a value read as an anchor", "a.yaml", "a: &hunter2", ":1: a is an anchor with no value"],
    ["an alias of itself", "a.yaml", "a: &a [*a]", ":1: This is nested over 100 deep"],
    ["an alias explosion", "a.yaml", bomb((all) => `[${all}]`), "Aliases expand to over"],
    ["a merge explosion", "a.yaml", bomb((all) => `{ <<: [${all}] }`), "Aliases expand to over"],
    ["a value of megabytes", ".env", `A="${"x".repeat(15e6)}"`, "A value is too long"],
    ["a value read as a mapping", "a.yaml", "a: {hunter2}", ":1: This key has no colon"],
    ["pairs", "a.yaml", "a: !!pairs [x: hunter2]", ":1: !!pairs may repeat a key"],
    ["a sign-in page", "a.properties", "\n<!DOCTYPE html><p>hunter2", ":1: This is HTML or XML"],
    ["a server's JSON answer", "a.properties", '{"error":"hunter2"}', ":1: This is JSON"],
    ["a Markdown fence", "a.yaml", "```yaml\na: 1\n```", ":1: The file starts with a Markdown fence"],
    ["an unknown format", "a.toml", "a = 1", "does not tell the format"],
  ]) {
    it(`names the place and cause of ${name}, and no value`, async () => {
      expect(await refusal(file, content))
        .to.contain(file)
        .and.contain(expected)
        .and.not.contain("hunter2");
    });
  }
});
