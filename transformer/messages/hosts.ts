import { message } from "./finding.js";

export const hostMessages = {
  badOption: message<{ problem: string; hint: string }>(
    {
      id: "bad-option",
      code: 77301,
      severity: "error",
      cause: "Weftly's entry in `compilerOptions.plugins` has an unknown option, or a value of the wrong type.",
      fix: "Correct or remove the option.",
    },
    ({ problem, hint }) => ({ lines: [problem, hint] }),
  ),
  partialProgram: message<{ absent: readonly string[] }>(
    {
      id: "partial-program",
      code: 77302,
      severity: "error",
      cause: "ts-node gave the compiler only the files that the entry imports, so a scan would miss components.",
      fix: 'Add `"ts-node": { "files": true }` to the tsconfig, or use `node --import weftly/register`.',
    },
    ({ absent }) => ({
      lines: [
        `ts-node left ${absent[0]}${absent.length > 1 ? ` and ${absent.length - 1} more` : ""} out of the program, ` +
          "so a scan would miss components.",
        'Add "ts-node": { "files": true } to the tsconfig, or run "node --import weftly/register" instead.',
      ],
    }),
  ),
  unresolvedWeftly: message<{ specifier: string; isPlugAndPlay: boolean }>(
    {
      id: "unresolved-weftly",
      code: 77710,
      severity: "error",
      cause: "The compiler cannot resolve an import of Weftly, so it would not recognise a single decorator.",
      fix: "Install `weftly` in the project. Under Yarn Plug'n'Play, also install TypeScript 6.0.",
    },
    ({ specifier, isPlugAndPlay }) => ({
      lines: [
        `"${specifier}" cannot be resolved, so nothing can be wired or woven.`,
        isPlugAndPlay
          ? "Under Plug'n'Play only a TypeScript that Yarn has patched finds packages. Run \"yarn add -D typescript@6.0\", " +
            'or set "nodeLinker: node-modules" in .yarnrc.yml.'
          : specifier === "weftly"
            ? 'Run "npm install weftly" in this project. If it is installed, check "moduleResolution" and "paths" in the tsconfig.'
            : "Check the name, and that this version of weftly is installed in the project.",
      ],
    }),
  ),
  internalError: message<{ stack: string }>(
    {
      id: "internal-error",
      code: 77304,
      severity: "error",
      cause: "Weftly itself failed while it read the project.",
      fix: "Fix the compiler's other errors first. If this one remains, it is a bug in Weftly: report it with its stack.",
    },
    ({ stack }) => ({
      lines: [
        "Weftly failed, so nothing was wired or woven.",
        "Fix any other errors first. If this one remains, it is a bug in Weftly: please report it.",
        stack,
      ],
    }),
  ),
  transformerNotRun: message<{ name: string }>(
    {
      id: "transformer-not-run",
      code: 77303,
      severity: "warning",
      cause: "The tsconfig lists another library's transformer, which only a compiler patched by ts-patch runs.",
      fix: "Build with `tspc`, run `ts-patch install`, or remove the entry.",
    },
    ({ name }) => ({
      lines: [
        `The transformer '${name}' does not run in this build.`,
        'Only a compiler patched by ts-patch runs it: build with tspc, or run "ts-patch install".',
      ],
    }),
  ),
};
