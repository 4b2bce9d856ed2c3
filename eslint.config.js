import js from "@eslint/js";
import globals from "globals";
import tseslint from "typescript-eslint";
import { BORDERS } from "./scripts/lint/borders.js";
import imports from "./scripts/lint/imports.js";

const forbid = (selector, message) => ({ "no-restricted-syntax": ["error", { selector, message }] });

export default tseslint.config(
  { ignores: ["**/dist/", "**/.cache/"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { "no-unused-vars": ["error", { ignoreRestSiblings: true }] } },
  { files: ["**/test/**"], languageOptions: { globals: globals.mocha } },
  {
    files: ["**/*.{ts,mts,cts}"],
    extends: [tseslint.configs.recommended],
    rules: { "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }] },
  },
  {
    // Fixtures declare classes and parameters only for the build to find.
    files: ["fixtures/**/*.ts"],
    rules: { "@typescript-eslint/no-unused-vars": "off", "@typescript-eslint/no-empty-object-type": "off" },
  },
  {
    files: ["runtime/**", "transformer/**"],
    plugins: { imports },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "imports/borders": ["error", ...BORDERS],
      "imports/no-cycles": "error",
    },
  },
  {
    files: ["runtime/core/**"],
    rules: forbid("ExportNamedDeclaration > VariableDeclaration[kind!=const]", "The core exports no mutable variable."),
  },
  {
    files: ["transformer/**"],
    ignores: ["transformer/hosts/**", "transformer/inspect/page/**"],
    rules: forbid(
      ":matches(Program, ExportNamedDeclaration) > VariableDeclaration > * > NewExpression[callee.name=/Map|Set/][arguments.length=0]",
      "Facts belong in the model, the graph or the state of one phase, not in a module-level map.",
    ),
  },
);
