/**
 * `{ ...base, ...more }`, for code that runs often and whose keys are its own. On Node 20, a literal that starts with a
 * spread and then adds a key gets a hidden class of its own. Making it takes twenty times as long, and reading it is slow.
 */
export function merged<Base extends object, const More extends object>(base: Base, more: More): Base & More {
  return Object.assign({}, base, more);
}
