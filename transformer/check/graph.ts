// The bean graph as the checks walk it. Nothing here recurses, as a chain may be thousands deep.
import { choose } from "../../runtime/core/choose.js";
import { injectionsOf, type Application, type Bean, type Injection } from "../model/plan.js";

export const isCertain = (bean: Bean): boolean => bean.conditions.length === 0;

/** What the container chooses for an injection when just the `active` beans exist. A child's beans come first. */
export function choiceFor(
  application: Application,
  injection: Injection,
  active: (bean: Bean) => boolean,
): ReturnType<typeof choose<Bean>> {
  for (let current: Application | undefined = application; current; current = current.parent) {
    const { beansNamed, allowBeanDefinitionOverriding } = current;
    const stands = (bean: Bean): boolean =>
      allowBeanDefinitionOverriding
        ? beansNamed(bean.name).findLast(active) === bean
        : beansNamed(bean.name).includes(bean);
    const candidates = injection.candidates.filter((bean) => active(bean) && stands(bean));
    if (candidates.length > 0) return choose(candidates, { name: injection.name });
  }
  return { tied: [] };
}

const users = new WeakMap<Application, Map<Bean, Bean>>();

/** The names of a line of beans that ends in `bean`, each of which needs the next. */
export function chainTo(application: Application, bean: Bean): string[] {
  let firstUser = users.get(application);
  if (!firstUser) {
    users.set(application, (firstUser = new Map()));
    for (const user of application.beans) {
      for (const used of injectionsOf(user).flatMap(({ candidates }) => candidates)) {
        if (!firstUser.has(used) && used !== user) firstUser.set(used, user);
      }
    }
  }
  const chain = new Set([bean]);
  for (let user = firstUser.get(bean); user && !chain.has(user) && chain.size < 12; user = firstUser.get(user))
    chain.add(user);
  return [...chain].reverse().map(({ name }) => name);
}

/** How messages refer to an injection. */
export function slotText(bean: Bean, injection: Injection): string {
  const isField = bean.properties.some(({ method, values }) => !method && values.includes(injection));
  return `${isField ? "field" : bean.lookups.includes(injection) ? "method" : "parameter"} '${injection.name}'`;
}

/** Cycles that share no node, each as its edges. At least one is found in every tangle. */
export function cyclesOf<Node, Edge extends { readonly to: Node }>(
  nodes: readonly Node[],
  edgesOf: (node: Node) => readonly Edge[],
): Edge[][] {
  const cycles: Edge[][] = [];
  const seen = new Set<Node>();
  const inCycle = new Set<Node>();
  for (const start of nodes) {
    if (seen.has(start)) continue;
    seen.add(start);
    const stack = [{ node: start, edges: edgesOf(start), next: 0 }];
    const depths = new Map([[start, 0]]);
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const edge = top.edges[top.next++];
      if (!edge) {
        depths.delete(stack.pop()!.node);
      } else if (depths.has(edge.to)) {
        const frames = stack.slice(depths.get(edge.to));
        if (frames.some(({ node }) => inCycle.has(node))) continue;
        for (const { node } of frames) inCycle.add(node);
        cycles.push(frames.map(({ edges, next }) => edges[next - 1]!));
      } else if (!seen.has(edge.to)) {
        seen.add(edge.to);
        depths.set(edge.to, stack.length);
        stack.push({ node: edge.to, edges: edgesOf(edge.to), next: 0 });
      }
    }
  }
  return cycles;
}
