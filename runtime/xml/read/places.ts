import type { BeanFilePlace } from "../problem.js";

export type PlaceFinder = (start: number, length: number) => BeanFilePlace;

/** The offset at which each line starts. */
export function lineStarts(text: string): number[] {
  const starts = [0];
  for (const ending = /\r\n?|\n/g; ending.test(text);) starts.push(ending.lastIndex);
  return starts;
}

/** Turns offsets in one file into lines and columns. */
export function placesIn(text: string, file: string): PlaceFinder {
  const starts = lineStarts(text);
  return (start, length) => {
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (starts[middle]! <= start) low = middle;
      else high = middle - 1;
    }
    return { file, start, length, line: low + 1, column: start - starts[low]! + 1 };
  };
}
