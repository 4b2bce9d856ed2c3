import { error, warning } from "./finding.js";

export const hostMessages = {
  badOption: error<{ problem: string; hint: string }>(77301, "bad-option", {
    cause: "Weftly's entry in `compilerOptions.plugins` has an unknown option, or a value of the wrong type.",
    fix: "Correct or remove the option.",
    lines: ({ problem, hint }) => [problem, hint],
  }),
  partialProgram: error<{ absent: readonly string[] }>(77302, "partial-program", {
    cause: "ts-node gave the compiler only the files that the entry imports, so a scan would miss components.",
    fix: 'Add `"ts-node": { "files": true }` to the tsconfig, or use `node --import weftly/register`.',
    lines: ({ absent }) => [
      `ts-node left ${absent[0]}${absent.length > 1 ? ` and ${absent.length - 1} more` : ""} out of the program, ` +
        "so a scan would miss components.",
      'Add "ts-node": { "files": true } to the tsconfig, or run "node --import weftly/register" instead.',
    ],
  }),
  unresolvedWeftly: error<{ specifier: string; isPlugAndPlay: boolean }>(77710, "unresolved-weftly", {
    cause: "The compiler cannot resolve an import of Weftly, so it would not recognise a single decorator.",
    fix: "Install `weftly` in the project. Under Yarn Plug'n'Play, also install TypeScript 6.0.",
    lines: ({ specifier, isPlugAndPlay }) => [
      `"${specifier}" cannot be resolved, so nothing can be wired or woven.`,
      isPlugAndPlay
        ? "Under Plug'n'Play only a TypeScript that Yarn has patched finds packages. Run \"yarn add -D typescript@6.0\", " +
          'or set "nodeLinker: node-modules" in .yarnrc.yml.'
        : specifier === "weftly"
          ? 'Run "npm install weftly" in this project. If it is installed, check "moduleResolution" and "paths" in the tsconfig.'
          : "Check the name, and that this version of weftly is installed in the project.",
    ],
  }),
  internalError: error<{ stack: string }>(77304, "internal-error", {
    cause: "Weftly itself failed while it read the project.",
    fix: "Fix the compiler's other errors first. If this one remains, it is a bug in Weftly: report it with its stack.",
    lines: ({ stack }) => [
      "Weftly failed, so nothing was wired or woven.",
      "Fix any other errors first. If this one remains, it is a bug in Weftly: please report it.",
      stack,
    ],
  }),
  transformerNotRun: warning<{ name: string }>(77303, "transformer-not-run", {
    cause: "The tsconfig lists another library's transformer, which only a compiler patched by ts-patch runs.",
    fix: "Build with `tspc`, run `ts-patch install`, or remove the entry.",
    lines: ({ name }) => [
      `The transformer '${name}' does not run in this build.`,
      'Only a compiler patched by ts-patch runs it: build with tspc, or run "ts-patch install".',
    ],
  }),
};
