// How the testing kit reaches a context's background work without loading any of it.
import type { Container } from "../core/container.js";
import type { BackgroundWork } from "./background.js";

/** Only a context that uses `weftly/jobs` is in here. */
export const jobControls = new WeakMap<Container, BackgroundWork>();

/** The contexts that start no schedule and deliver nothing by themselves. */
export const drivenByHand = new WeakSet<Container>();
