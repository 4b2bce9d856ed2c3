// Asking a running container for beans.
import { BY_HAND, eachContainer, layeredBeans, oneFile } from "../harness/containers.js";
import { programsOf } from "../harness/programs.js";
import { atMost, compare, interleave } from "../harness/rounds.js";
import { timingLoop } from "../harness/timing.js";

export async function* singleton({ rounds, only }) {
  const beans = layeredBeans(100);
  const asked = beans.filter((_, index) => index % 10 === 5).map(({ name }) => name);
  const work = (get) => `function work(i: number) { return i + ${asked.map((name) => `${get(name)}.id`).join(" + ")}; }
    ${timingLoop({ calls: asked.length })}`;
  const programs = programsOf(
    "singleton",
    only({
      "Map lookup": `${oneFile(BY_HAND, beans)}
      const map = new Map([${beans.map(({ name }) => `[${name}, ${BY_HAND.get(name)}]`)}]);
      ${work((name) => `map.get(${name})`)}`,
      ...eachContainer((container) => `${oneFile(container, beans, "singleton")}\n${work(container.get)}`),
    }),
  );
  yield compare("getBean of a singleton", "ns", await interleave(programs, rounds), atMost(1.5));
}

export async function* prototypes({ rounds, only }) {
  // A tree: the last bean needs three, and each of those needs two.
  const children = (index) => (index === 9 ? [6, 7, 8] : index >= 6 ? [(index - 6) * 2, (index - 6) * 2 + 1] : []);
  const beans = Array.from({ length: 10 }, (_, index) => ({
    name: `Bean${index}`,
    deps: children(index).map((child) => `Bean${child}`),
  }));
  const construct = (index) => `new Bean${index}(${children(index).map(construct)})`;
  // Keeping the graph stops the optimiser from leaving it out.
  const work = (graph) => {
    const isAsync = graph.includes("await");
    return `const kept: unknown[] = new Array(64).fill(null);
      ${isAsync ? "async " : ""}function work(i: number) { const graph = ${graph}; kept[i & 63] = graph; return graph.id; }
      ${timingLoop({ isAsync, extra: "kept[0] !== kept[1]" })}`;
  };
  const programs = programsOf(
    "prototypes",
    only({
      new: `${beans.map((bean) => BY_HAND.declare(bean)).join("\n")}\n${work(construct(9))}`,
      ...eachContainer(
        (container) => `${oneFile(container, beans, "prototype")}\n${work(container.get("Bean9", "prototype"))}`,
      ),
    }),
  );
  yield compare("A graph of 10 prototypes", "ns", await interleave(programs, rounds), atMost(2));
}
