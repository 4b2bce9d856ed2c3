// Maps that are filled as they are used.

/** Adds an item to the list under a key. */
export function append<K, T>(index: Map<K, T[]>, key: K, item: T): void {
  const known = index.get(key);
  if (known) known.push(item);
  else index.set(key, [item]);
}

/** The value under a key. If there is none, `make` gives it, and the map keeps it. */
export function getOrAdd<K, V>(
  map: { get(key: K): V | undefined; has(key: K): boolean; set(key: K, value: V): unknown },
  key: K,
  make: (key: K) => NoInfer<V>,
): V {
  let value = map.get(key);
  if (value === undefined && !map.has(key)) map.set(key, (value = make(key)));
  return value as V;
}

/** A function that calls `make` once for each object, and keeps the result for as long as the object lives. */
export function oncePer<K extends object, V>(make: (key: K) => V): (key: K) => V {
  const made = new WeakMap<K, V>();
  return (key) => getOrAdd(made, key, make);
}
