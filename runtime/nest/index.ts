export { WeftlyModule } from "./module.js";
export type { WeftlyModuleAsyncOptions, WeftlyModuleOptions, WeftlyOptionsFactory } from "./options.js";
