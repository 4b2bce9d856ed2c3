import type { Class } from "../core/table.js";

/** A class and those that it extends, nearest first. */
export function lineageOf(type: Class | undefined): Class[] {
  return typeof type === "function" && type.prototype ? [type, ...lineageOf(Object.getPrototypeOf(type))] : [];
}
