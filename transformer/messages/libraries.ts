// 77350 to 77399: packages that were built with Weftly.
import { FORMAT } from "../../runtime/core/table.js";
import type { Unsupported } from "../model/metadata/comment.js";
import type { Place } from "../model/place.js";
import { message } from "./finding.js";

export const libraryFormat = message<{ library: string; newer: Unsupported }>(
  {
    id: "library-format",
    code: 77350,
    severity: "error",
    cause:
      "A newer Weftly built a library: its metadata has a format version or a decorator that this one does not know.",
    fix: "Upgrade `weftly`, or install a version of the library that was built with yours.",
  },
  ({ library, newer }) => ({
    lines: [
      "format" in newer
        ? `The library ${library} was built with metadata format version ${newer.format}, and this Weftly reads format version ${FORMAT}.`
        : `The library ${library} uses @${newer.decorator}, which this Weftly does not know.`,
      `Upgrade weftly${newer.weftly ? ` to ${newer.weftly} or later` : ""}, or install a version of ${library} that was built with this one.`,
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
      "A class that is imported or extended comes from a package that depends on Weftly but ships no metadata, so its decorators are unknown.",
    fix: "Build the library with Weftly and `declaration: true`, and ship its `.d.ts` files unbundled.",
  },
  ({ library, name }) => ({
    lines: [
      `${library} depends on Weftly but ships no metadata for ${name}, so it counts as a plain class: its @Bean methods, advice, callbacks and injected members are left out.`,
      "Build the library with Weftly and declaration: true, and ship its .d.ts files unbundled.",
    ],
  }),
);

export const libraryAsSource = message<{ library: string; name: string }>(
  {
    id: "library-as-source",
    code: 77353,
    severity: "error",
    cause:
      "A package offers decorated classes as TypeScript sources, which this build neither emits nor has metadata for.",
    fix: "Build the package with Weftly and point its `exports` at the output, or add its sources to this tsconfig's `include`.",
  },
  ({ library, name }) => ({
    lines: [
      `${name} comes from the TypeScript sources of the package ${library}, which are not part of this build.`,
      `Build ${library} with Weftly and point its exports at the output, or add its sources to "include" in this tsconfig.`,
    ],
  }),
);

export const libraryVersions = message<{ library: string; versions: readonly string[] }>(
  {
    id: "library-versions",
    code: 77354,
    severity: "warning",
    cause:
      "Two versions of one library are installed. Their classes have the same keys, so one is taken for the other.",
    fix: "Install one version: run `npm dedupe`, or make it a peer dependency of the libraries that use it.",
  },
  ({ library, versions }) => ({
    lines: [
      `The library ${library} is installed as ${versions.join(" and as ")}, whose classes the build cannot tell apart.`,
      'Install one version: run "npm dedupe", or make it a peer dependency of the libraries that use it.',
    ],
  }),
);

export const libraryOutdated = message<{ library: string; name: string; module: string; call: string }>(
  {
    id: "library-outdated",
    code: 77355,
    severity: "warning",
    cause:
      "A library looks up or publishes a type of another package, which has since moved that type to another file.",
    fix: "Build the library against the installed version of that package, or install the version that it was built with.",
  },
  ({ library, name, module, call }) => ({
    lines: [
      `This ${call} call cannot find ${name}: ${module} has moved it to another file since ${library} was built.`,
      `Build ${library} against the installed ${module}, or install the version that it was built with.`,
    ],
  }),
);

export const beanOfOtherVersion = message<{
  slot: string;
  bean: string;
  where: Place;
  type: string;
  module: string;
  wanted: string;
  given: string;
}>(
  {
    id: "bean-of-other-version",
    code: 77360,
    severity: "warning",
    lenient: true,
    cause:
      "Two versions of a package are installed, and the only bean for one version's class is of the other's. It has the same members, so it is injected.",
    fix: "Install one version of the package, or add a bean from the version that is asked for.",
  },
  ({ slot, bean, where, type, module, wanted, given }) => ({
    lines: [
      `'${slot}' asks for the ${type} of ${module} ${wanted}, but gets '${bean}', which is that of ${module} ${given}.`,
      "It has the same members, but may behave differently, and fails an instanceof test.",
      `Install one version of ${module}, or add a bean from version ${wanted}.`,
    ],
    related: [{ at: where, message: `'${bean}' is defined here.` }],
  }),
);
