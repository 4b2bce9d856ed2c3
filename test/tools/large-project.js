const KINDS = ["Repository", "Service", "Controller", "Mapper", "Policy"];
const AREAS =
  "billing catalog checkout crm delivery fraud identity ledger loyalty media pricing returns search stock tax".split(
    " ",
  );

/** The files of an application with `count` components, in packages of unlike size, which all get one `Settings`. */
export function largeProject(count) {
  const areaOf = (index) => AREAS[Math.floor((index / count) ** 1.3 * AREAS.length)];
  const nameOf = (index) => `${areaOf(index).replace(/^./, (c) => c.toUpperCase())}${KINDS[index % 5]}${index}`;
  const files = {
    "app.ts": `import { Application, Aspect, Before, Component } from "weftly";
      @Application() export class Large {}
      @Component() export class Settings {}
      @Aspect() export class Metrics { @Before("execution(* *Service*0*.run(..))") count(): void {} }`,
  };
  const header = (own) => [
    'import { Autowired, Component } from "weftly"; import type { Settings } from "../app.js";',
    ...AREAS.filter((area) => area !== own).map((area) => `import type * as ${area} from "../${area}/all.js";`),
  ];
  for (let index = 0; index < count; index++) {
    const area = areaOf(index);
    const typeOf = (other) => (areaOf(other) === area ? nameOf(other) : `${areaOf(other)}.${nameOf(other)}`);
    const needs = [...new Set([index - 1, index - 7, Math.floor(index / 3)])].filter((n) => n >= 0 && n < index);
    const parameters = ["settings: Settings", ...needs.map((other) => `b${other}: ${typeOf(other)}`)];
    const field = index % 200 === 100 ? `@Autowired() next!: ${typeOf(index + 1)};` : "";
    files[`${area}/all.ts`] ??= header(area).join("\n");
    files[`${area}/all.ts`] +=
      `\n@Component() export class ${nameOf(index)} { ${field} constructor(${parameters.join(", ")}) {} run(): void {} }`;
  }
  return files;
}
