import { expect } from "chai";
import fc from "fast-check";
import { ConfigurationError, ConversionService } from "../../dist/runtime/index.js";

describe("ConversionService", () => {
  const conversion = new ConversionService();
  const cases = [
    [
      Number,
      { " 12 ": 12, "-1.5": -1.5, "1e3": 1000, "010": 10, "0x1F": 31, "1_000": 1000, "12.0": 12 },
      ["", " ", "12abc", "1,5", "1 000", "NaN", "1e999", "9007199254740993"],
    ],
    [
      Boolean,
      { false: false, TRUE: true, yes: true, No: false, on: true, off: false, 1: true, 0: false },
      ["", "2", "truthy"],
    ],
    [BigInt, { "9007199254740993": 9007199254740993n, "-0x10": -16n }, ["", "1.5", "1n"]],
    [
      "duration",
      { 250: 250, "1.1s": 1100, "1h 30m": 54e5, "2 days": 1728e5, PT1M30S: 9e4, P1DT1H: 9e7, "-5s": -5e3 },
      ["", "s", "5x", "1h30", "P1M", "P", "1.2.3", "5s!"],
    ],
    [
      Date,
      { "2030-01-31": new Date(Date.UTC(2030, 0, 31)), "2030-01-31 08:00+02": new Date(Date.UTC(2030, 0, 31, 6)) },
      ["", "1", "2030-02-30", "01/02/2030", "2030-01-31T08:00", "2030-01-31T25:00Z"],
    ],
    [
      URL,
      { "postgres://db.example/shop": new URL("postgres://db.example/shop") },
      ["", "db.example", "localhost:5432", "C:\\data"],
    ],
    [RegExp, { "^a+$": /^a+$/ }, ["", "("]],
    [[Number], { "1, 2,3": [1, 2, 3], "": [], "1,2,": [1, 2], "[1, 2]": [1, 2], "[]": [] }, ["1,,2", "1,x"]],
    [
      [String],
      {
        "a\\,b, c": ["a,b", "c"],
        '["a,b", 1.10]': ["a,b", "1.10"],
        '"a", "b"': ["a", "b"],
        "[::1],[::2]": ["[::1]", "[::2]"],
      },
      [],
    ],
  ];
  for (const [target, good, bad] of cases) {
    it(`converts to ${Array.isArray(target) ? `${target[0].name}[]` : (target.name ?? target)}, or refuses`, () => {
      for (const [text, value] of Object.entries(good))
        expect(conversion.convert(text, target), text).to.deep.equal(value);
      for (const text of bad)
        expect(() => conversion.convert(text, target), text).to.throw(ConfigurationError, "Expected");
    });
  }

  it("reads back any number that JavaScript prints", () => {
    const numbers = fc.double({ noNaN: true, min: -9e15, max: 9e15 });
    fc.assert(
      fc.property(numbers, (number) => conversion.convert(String(number), Number) === number),
      { seed: 2 },
    );
  });

  it("takes new conversions, and replacements", () => {
    class Money {}
    const own = new ConversionService();
    expect(own.canConvert([Money])).to.equal(false);
    expect(() => own.convert("1", Money)).to.throw("No converter for Money");
    own.addConverter({ type: Money, convert: (text) => ({ text }) }).addConverter(Boolean, (text) => text === "ja");
    expect(own.convert("1,2", [Money])).to.deep.equal([{ text: "1" }, { text: "2" }]);
    expect(own.convert("ja", "boolean")).to.equal(true);
  });
});
