// 77350 to 77399: packages that were built with Weftly.
import { FORMAT } from "../../runtime/core/table.js";
import type { Unsupported } from "../model/metadata/comment.js";
import type { Place } from "../model/place.js";
import { error, warning } from "./finding.js";

export const libraryFormat = error<{ library: string; newer: Unsupported }>(77350, "library-format", {
  cause:
    "A newer Weftly built a library: its metadata has a format version or a decorator that this one does not know.",
  fix: "Upgrade `weftly`, or install a version of the library that was built with yours.",
  lines: ({ library, newer }) => [
    "format" in newer
      ? `The library ${library} was built with metadata format version ${newer.format}, and this Weftly reads format version ${FORMAT}.`
      : `The library ${library} uses @${newer.decorator}, which this Weftly does not know.`,
    `Upgrade weftly${newer.weftly ? ` to ${newer.weftly} or later` : ""}, or install a version of ${library} that was built with this one.`,
  ],
});

export const libraryDamaged = error<{ library: string; file: string }>(77351, "library-damaged", {
  cause: "A declaration file of a library is missing, or the metadata at its end cannot be read.",
  fix: "Install or build the library again. It must ship every `.d.ts` file as Weftly emitted it.",
  lines: ({ library, file }) => [
    `The Weftly metadata of ${library} cannot be read: ${file} is missing or damaged.`,
    "Install or build the library again. It must ship every .d.ts file as Weftly emitted it.",
  ],
});

export const libraryWithoutMetadata = warning<{ library: string; name: string }>(77352, "library-without-metadata", {
  cause:
    "A class that is imported or extended comes from a package that depends on Weftly but ships no metadata, so its decorators are unknown.",
  fix: "Build the library with Weftly and `declaration: true`, and ship its `.d.ts` files unbundled.",
  lines: ({ library, name }) => [
    `${library} depends on Weftly but ships no metadata for ${name}, so it counts as a plain class: its @Bean methods, advice, callbacks and injected members are left out.`,
    "Build the library with Weftly and declaration: true, and ship its .d.ts files unbundled.",
  ],
});

export const libraryAsSource = error<{ library: string; name: string }>(77353, "library-as-source", {
  cause:
    "A package offers decorated classes as TypeScript sources, which this build neither emits nor has metadata for.",
  fix: "Build the package with Weftly and point its `exports` at the output, or add its sources to this tsconfig's `include`.",
  lines: ({ library, name }) => [
    `${name} comes from the TypeScript sources of the package ${library}, which are not part of this build.`,
    `Build ${library} with Weftly and point its exports at the output, or add its sources to "include" in this tsconfig.`,
  ],
});

export const libraryVersions = warning<{ library: string; versions: readonly string[] }>(77354, "library-versions", {
  cause: "Two versions of one library are installed. Their classes have the same keys, so one is taken for the other.",
  fix: "Install one version: run `npm dedupe`, or make it a peer dependency of the libraries that use it.",
  lines: ({ library, versions }) => [
    `The library ${library} is installed as ${versions.join(" and as ")}, whose classes the build cannot tell apart.`,
    'Install one version: run "npm dedupe", or make it a peer dependency of the libraries that use it.',
  ],
});

export const libraryOutdated = warning<{ library: string; name: string; module: string; call: string }>(
  77355,
  "library-outdated",
  {
    cause:
      "A library looks up or publishes a type of another package, which has since moved that type to another file.",
    fix: "Build the library against the installed version of that package, or install the version that it was built with.",
    lines: ({ library, name, module, call }) => [
      `This ${call} call cannot find ${name}: ${module} has moved it to another file since ${library} was built.`,
      `Build ${library} against the installed ${module}, or install the version that it was built with.`,
    ],
  },
);

export const beanOfOtherVersion = warning<{
  slot: string;
  bean: string;
  where: Place;
  type: string;
  module: string;
  wanted: string;
  given: string;
}>(77360, "bean-of-other-version", {
  lenient: true,
  cause:
    "Two versions of a package are installed, and the only bean for one version's class is of the other's. It has the same members, so it is injected.",
  fix: "Install one version of the package, or add a bean from the version that is asked for.",
  lines: ({ slot, bean, type, module, wanted, given }) => [
    `'${slot}' asks for the ${type} of ${module} ${wanted}, but gets '${bean}', which is that of ${module} ${given}.`,
    "It has the same members, but may behave differently, and fails an instanceof test.",
    `Install one version of ${module}, or add a bean from version ${wanted}.`,
  ],
  related: ({ bean, where }) => [{ at: where, message: `'${bean}' is defined here.` }],
});
