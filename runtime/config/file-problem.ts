import { ConfigurationError } from "../environment/configuration-error.js";

/** An error at a line of a file. It never quotes a value, which may be secret. */
export function fileProblem(file: string, line: number, cause: string): ConfigurationError {
  return new ConfigurationError(`${file}:${line}: ${cause}`);
}

/** The line that an offset is in, from 1. */
export const lineAt = (text: string, offset: number): number => text.slice(0, offset).split(/\r\n?|\n/).length;
