import { inspect } from "../../dist/transformer/inspect/inspection.js";
import { overviewOf } from "../../dist/transformer/inspect/overview.js";
import { fixture } from "../support/project.js";

/** Two applications and a test's, with profiles, conditions, a bean file and every way to choose a bean. */
export const shop = Object.fromEntries(
  Object.entries(fixture("tools/shop")).map(([name, text]) => [name.replaceAll("\\", "/"), String(text)]),
);

export const inspected = ({ compilation: { model, graph } }, question) => inspect(model, graph, question);
export const overview = (project, question) => overviewOf(inspected(project, question));

export const HOSTILE = [
  "</script><script>window.broken = 1</script>",
  '<img src=x onerror="window.broken = 1">',
  '"]; b0 --> b1; click b0 call broken()',
  'a\\" -> b; \\N &lt; #quot; `**x**`',
  "<!-- two\nlines\u001b[2J",
  "__proto__",
];

export const hostile = {
  "app.ts": `import { Application, Autowired, Component } from "weftly";
    @Application() export class App {}
    export abstract class Part {}
    ${HOSTILE.map((name, index) => `@Component(${JSON.stringify(name)}) export class Part${index} extends Part {}`).join("\n")}
    @Component() export class Whole { @Autowired() self!: Whole; constructor(parts: Part[]) {} }`,
};
