export { EnableObservation, Observed, type ObservationOptions, type ObservedOptions } from "./decorators.js";
