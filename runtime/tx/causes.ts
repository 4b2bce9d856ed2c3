/** An error, and the errors that it wraps in the ways that drivers and ORMs do. */
export function causesOf(error: unknown): Set<Record<string, unknown>> {
  const found = new Set<Record<string, unknown>>();
  const visit = (value: unknown): void => {
    if (typeof value !== "object" || value === null || found.has(value as never)) return;
    const link = value as Record<string, unknown>;
    found.add(link);
    for (const key of ["cause", "driverError", "meta", "driverAdapterError"]) visit(link[key]);
  };
  visit(error);
  return found;
}
