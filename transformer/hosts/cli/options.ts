// Options that several commands share.
import { Option } from "commander";

export function projectOption(): Option {
  return new Option("-p, --project <path>", "a tsconfig or its folder (default: the nearest tsconfig.json)");
}

export function noCheckOption(): Option {
  return new Option("--noCheck", "leave type errors to tsc; Weftly's own errors are still reported");
}

export function prettyOption(): Option {
  return new Option("--pretty", "print colours and source lines even when the output is not a terminal");
}
