// Writes a stack of aspects, as advice-order.json describes one, as TypeScript.

export const PRELUDE = `
  import { After, AfterReturning, AfterThrowing, Application, Around, Aspect, Bean, Before, Component, Order } from "weftly";
  import { EnableTransactionManagement, Transactional } from "weftly";
  import type { JoinPoint, Ordered, ProceedingJoinPoint } from "weftly";
  export const trace: string[] = [];
  class AppError extends Error {}
  class NotFoundError extends AppError {}
  class OtherError extends Error {}
  const nameOf = (error: unknown): string => (error as Error).constructor.name;
  const pass = <T>(value: T): T => value;
`;

function aroundBody({ name, behaviour }, call, wait, others) {
  const proceed = `(${wait}${call}.proceed() as number)`;
  const value = {
    skip: "value = 0;",
    twice: `${proceed}; value = ${proceed};`,
    retry: `try { value = ${proceed}; } catch { value = ${proceed}; }`,
    changeArgs: `value = ${wait}${call}.proceed([(${call}.args[0] as number) + 1${others}]) as number;`,
    changeResult: `value = ${proceed} + 5;`,
  };
  const caught = { swallow: "return -1;", replace: "throw new OtherError();" };
  return `
    trace.push(\`${name}.around-start(\${${call}.args[0]})\`);
    let value: number;
    try { ${value[behaviour] ?? `value = ${proceed};`} }
    catch (error) { trace.push(\`${name}.around-caught(\${nameOf(error)})\`); ${caught[behaviour] ?? "throw error;"} }
    trace.push(\`${name}.around-end(\${value})\`);
    return value;`;
}

function adviceSource(advice, pointcut, { async, extra }) {
  const { name, kind, behaviour, errorType, escapes } = advice;
  // A join point that is passed on has to be a real object.
  const call = escapes ? "pass(call)" : "call";
  if (kind === "around") {
    const body = aroundBody(advice, call, async ? "await " : "", extra ? `, ...${call}.args.slice(1)` : "");
    return `@Around("${pointcut}") ${async ? "async " : ""}around(call: ProceedingJoinPoint) { ${body} }`;
  }
  const [options, parameter, shown] = {
    afterReturning: [`, { returning: "value" }`, "value: number", "(${value})"],
    afterThrowing: [`, { throwing: "error" }`, `error: ${errorType ?? "unknown"}`, "(${nameOf(error)})"],
  }[kind] ?? ["", "", ""];
  return `@${kind[0].toUpperCase() + kind.slice(1)}("${pointcut}"${options})
    ${kind}(call: JoinPoint, ${parameter}): void {
      if (${call}.signature.name === "work") trace.push(\`${name}.${kind}${shown}\`);
      ${behaviour === "throw" ? "throw new OtherError();" : ""}
    }`;
}

/**
 * The bean `work<id>` and its aspects. `ranking` is "decorator", "constant" or "computed" (known only at run time);
 * `extra` is a number of further parameters, or "rest".
 */
export function stackSource({ aspects, method, transaction }, id, style) {
  const { async, ranking, extra = 0 } = style;
  const others =
    extra === "rest" ? ["...rest: number[]"] : Array.from({ length: extra }, (_, index) => `p${index}: unknown`);
  const work = `
    @Component() export class Work${id} {
      ${transaction ? "@Transactional()" : ""} ${async ? "async " : ""}work(${["x: number", ...others]}): ${async ? "Promise<number>" : "number"} {
        ${async ? "await null;" : ""}
        trace.push(\`method(\${x})\`);
        ${method === "return" ? "return x * 10;" : `throw new ${method}();`}
      }
    }`;
  const classes = [...new Set(aspects.map(({ order }) => order))].map((order, index) => {
    const own = aspects.filter((aspect) => aspect.order === order);
    const methods = own.map((advice) => adviceSource(advice, `execution(* Work${id}.work(..))`, style)).join("\n");
    if (ranking === "decorator") return `@Aspect() @Order(${order}) class Aspect${id}_${index} { ${methods} }`;
    const getOrder = `getOrder(): number { return ${ranking === "constant" ? order : `pass(${order})`}; }`;
    return `@Aspect() class Aspect${id}_${index} implements Ordered { ${getOrder} ${methods} }`;
  });
  return [work, ...classes].join("\n");
}
