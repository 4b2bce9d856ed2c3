import js from "@eslint/js";
import globals from "globals";
import tseslint from "typescript-eslint";

const forbid = (...patterns) => ({ "@typescript-eslint/no-restricted-imports": ["error", { patterns }] });
const phases = (...names) => ({
  regex: `^(\\.\\./)+(${names.join("|")})/`,
  message: "Data flows one way: scan → link → check → emit → hosts.",
});
const transformer = { regex: "(^|/)transformer(/|$)", message: "The runtime never imports the transformer." };
const packages = { regex: "^[^.]", message: "The core runtime has no dependencies and no node: imports." };
const optionalParts = {
  regex: "^(\\./|(\\.\\./)+)(tx|config|xml|proxy|web|testing)/",
  allowTypeImports: true,
  message: "An application that does not use an optional part never loads it.",
};
const compiler = { regex: "^(typescript|ts-morph)$", message: "Only scan, emit and hosts touch the compiler's API." };
const compilerValue = { ...compiler, allowTypeImports: true, message: "Take `ts` as a parameter." };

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
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  { files: ["runtime/**"], rules: forbid(transformer, packages, optionalParts) },
  { files: ["runtime/{tx,config,xml,proxy,web,testing}/**"], rules: forbid(transformer) },
  { files: ["transformer/**"], rules: forbid(compilerValue) },
  {
    files: ["transformer/model/**"],
    rules: forbid(compiler, phases("scan", "link", "check", "emit", "inspect", "hosts")),
  },
  {
    files: ["transformer/pointcut/**"],
    rules: forbid(compiler, phases("scan", "link", "check", "emit", "inspect", "hosts")),
  },
  { files: ["transformer/scan/**"], rules: forbid(compilerValue, phases("link", "check", "emit", "inspect", "hosts")) },
  { files: ["transformer/link/**"], rules: forbid(compiler, phases("scan", "check", "emit", "inspect", "hosts")) },
  { files: ["transformer/check/**"], rules: forbid(compiler, phases("scan", "emit", "inspect", "hosts")) },
  { files: ["transformer/emit/**"], rules: forbid(compilerValue, phases("scan", "check", "inspect", "hosts")) },
  { files: ["transformer/inspect/**"], rules: forbid(compiler, phases("scan", "emit", "hosts")) },
);
