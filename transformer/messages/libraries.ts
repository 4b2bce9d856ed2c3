// 77350 to 77399: packages that were built with Weftly.
import { FORMAT } from "../../runtime/core/table.js";
import { message } from "./finding.js";

export const libraryFormat = message<{ library: string; format: string }>(
  {
    id: "library-format",
    code: 77350,
    severity: "error",
    cause: "A library's metadata has a format version that this Weftly does not know, so a newer Weftly built it.",
    fix: "Upgrade `weftly`, or install a version of the library that was built with yours.",
  },
  ({ library, format }) => ({
    lines: [
      `The library ${library} was built with metadata format version ${format}, and this Weftly reads format version ${FORMAT}.`,
      `Upgrade weftly, or install a version of ${library} that was built with this one.`,
    ],
  }),
);

export const libraryDamaged = message<{ library: string; file: string }>(
  {
    id: "library-damaged",
    code: 77351,
    severity: "error",
    cause: "A declaration file of a library is missing, or the metadata at its end cannot be read.",
    fix: "Install or build the library again. It must ship every `.d.ts` file as Weftly emitted it.",
  },
  ({ library, file }) => ({
    lines: [
      `The Weftly metadata of ${library} cannot be read: ${file} is missing or damaged.`,
      "Install or build the library again. It must ship every .d.ts file as Weftly emitted it.",
    ],
  }),
);

export const libraryWithoutMetadata = message<{ library: string; name: string }>(
  {
    id: "library-without-metadata",
    code: 77352,
    severity: "warning",
    cause:
      "An imported class comes from a package that depends on Weftly but ships no metadata, so its decorators are unknown.",
    fix: "Build the library with Weftly and `declaration: true`, and ship its `.d.ts` files unbundled.",
  },
  ({ library, name }) => ({
    lines: [
      `${library} depends on Weftly but ships no metadata for ${name}, so it is imported as a plain class: its @Bean methods, advice and injected members are left out.`,
      "Build the library with Weftly and declaration: true, and ship its .d.ts files unbundled.",
    ],
  }),
);
