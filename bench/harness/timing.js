/**
 * The end of a program that times `work(i)`, which makes `calls` calls and returns a number. It prints nanoseconds a
 * call, from the best of many short samples, and a checksum of the first results and of `extra`.
 */
export function timingLoop({ calls = 1, isAsync = false, extra = "0" } = {}) {
  return `
${isAsync ? "async " : ""}function repeat(count: number) {
  let sum = 0;
  for (let i = 0; i < count; i++) sum = (sum + ${isAsync ? "await " : ""}work(i & 1023)) | 0;
  return sum;
}
async function sample(count: number) {
  const start = performance.now();
  await repeat(count);
  return performance.now() - start;
}
const check = [await repeat(20), ${extra}];
// Hundreds of small functions take long to reach the optimiser. Processor time, unlike the clock, ignores a busy machine.
const used = () => process.cpuUsage().user / 1000;
let count = 1;
for (let done = 0, start = used(); used() - start < (done < 200_000 ? 10_000 : 1000); done += count) {
  if ((await sample(count)) < 1) count *= 2;
}
let best = Infinity;
for (const end = used() + 300; used() < end; ) best = Math.min(best, await sample(count));
console.log(JSON.stringify({ value: (best * 1e6) / count / ${calls}, check }));
`;
}
