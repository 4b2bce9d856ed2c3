// `bun --preload weftly/bun src/main.ts`, or `preload = ["weftly/bun"]` in bunfig.toml.
import { registerWithBun } from "./plugin.js";

registerWithBun();
