// Writes the types of fixtures/conformance/pointcuts.json as TypeScript, one file each.
import fs from "node:fs";
import path from "node:path";

export const recorded = JSON.parse(
  fs.readFileSync(new URL("../../fixtures/conformance/pointcuts.json", import.meta.url), "utf8"),
);

const simple = (name) => name.slice(name.lastIndexOf(".") + 1);
const fileOf = (name) => name.replaceAll(".", "/");

function methodSource(type, { name, visibility, abstract, annotations, params, returns }) {
  const signature = `${name}(${params.map((param, index) => `p${index}: ${simple(param)}`).join(", ")}): ${simple(returns)}`;
  if (type.kind === "interface") return `${signature};`;
  if (abstract) return `${visibility} abstract ${signature};`;
  return `${annotations.map((each) => `@${simple(each)}() `).join("")}${visibility} ${signature} { return undefined!; }`;
}

function typeSource(type) {
  if (type.kind === "annotation")
    return `import { annotation } from "weftly";\nexport const ${type.name} = annotation();`;
  const inMethods = type.methods.flatMap((method) => [...method.annotations, ...method.params, method.returns]);
  const used = new Set([type.extends, ...type.implements, ...type.annotations, ...inMethods]);
  const imports = [...used]
    .filter((name) => name?.includes(".") && simple(name) !== type.name)
    .map(
      (name) => `import { ${simple(name)} } from "./${path.posix.relative(fileOf(type.package), fileOf(name))}.js";`,
    );
  return [
    `import { Component } from "weftly";`,
    ...imports,
    ...type.annotations.map((each) => `@${simple(each)}()`),
    type.kind === "class" ? "@Component()" : "",
    `export ${type.kind === "abstract" ? "abstract class" : type.kind} ${type.name}`,
    type.extends ? `extends ${simple(type.extends)}` : "",
    type.implements.length ? `implements ${type.implements.map(simple).join(", ")}` : "",
    `{ ${type.methods.map((method) => methodSource(type, method)).join("\n")} }`,
  ].join("\n");
}

/** Each concrete class is a bean. */
export const modelFiles = Object.fromEntries(
  recorded.types.map((type) => [`${fileOf(type.package)}/${type.name}.ts`, typeSource(type)]),
);
