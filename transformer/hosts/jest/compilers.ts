// Jest loads the transformer and the resolver apart, but they must see the same projects.
import { once } from "../../once.js";
import { FileCompiler } from "../file-compiler/file-compiler.js";
import { forJestRequire } from "./commonjs.js";

const tsconfig = (): string | undefined => process.env.WEFTLY_TSCONFIG || undefined;

const finish = { name: "jest", transformers: forJestRequire };

/** One for each module format in which Jest may load a file. Neither does any work until it is asked for a file. */
export const compilers = once(() => ({
  commonjs: new FileCompiler({ consumer: "commonjs", plain: true, finish }, tsconfig()),
  module: new FileCompiler({ consumer: "module", plain: true }, tsconfig()),
}));
