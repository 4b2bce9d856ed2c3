// Which options are valid. The build checks annotations by these, and start-up checks what the build could not.
import { flagOption, numberOption, type OptionKind } from "../environment/annotation-options.js";
import { isSchema, type StandardSchema } from "./standard-schema.js";

const schemas: OptionKind<Record<string, StandardSchema>> = {
  wanted: "an object that holds a Standard Schema under each parameter's name",
  read: (written) =>
    typeof written === "object" && written && Object.values(written).every(isSchema) ? (written as never) : undefined,
};

const skip: OptionKind<string[]> = {
  wanted: "an array of parameters' names",
  read: (written) =>
    Array.isArray(written) && written.every((name) => typeof name === "string") ? written : undefined,
};

// The check recurses, and a deeper one could overflow the stack.
const maxDepth = numberOption(
  "a whole number from 1 to 500",
  (depth) => Number.isInteger(depth) && depth >= 1 && depth <= 500,
);

export const validatedOptions = { schemas, skip, exact: flagOption, maxDepth };
