import { ConfigurationError } from "../environment/configuration-error.js";

/** An error at a line of a file. It never quotes a value, which may be secret. */
export function fileProblem(file: string, line: number, cause: string): ConfigurationError {
  return new ConfigurationError(`${file}:${line}: ${cause}`);
}

/** Finds the line of an offset, for offsets that never go down. */
export function lineCounter(text: string): (offset: number) => number {
  let line = 1;
  let next = text.indexOf("\n");
  return (offset) => {
    for (; next >= 0 && next < offset; next = text.indexOf("\n", next + 1)) line++;
    return line;
  };
}
