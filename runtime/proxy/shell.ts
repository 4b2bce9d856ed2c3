// The object that callers hold. It is an ordinary one, so a method is found as fast as on any other. Only what it
// lacks reaches the ES Proxy that is its prototype: `instanceof`, and properties that the target gained later.
import { getOrAdd, oncePer } from "../core/maps.js";
import { PROXY_OWNER as OWNER, type ProxyOwner } from "../features/behind-proxy.js";
import type { MemberKey, MethodBody } from "./members.js";

/** What a shell forwards to. */
export interface ShellOwner extends ProxyOwner {
  read(key: MemberKey): unknown;
  write(key: MemberKey, value: unknown): void;
}

interface Shell {
  readonly [OWNER]: ShellOwner;
}

/** Shared by the shells of one class, which lets the engine give them one hidden class. */
const layoutOf = /* @__PURE__ */ oncePer((prototype: object) => ({
  base: baseFor(prototype),
  accessors: new Map<MemberKey, PropertyDescriptor>(),
}));

function baseFor(prototype: object): object {
  return new Proxy(Object.create(prototype) as object, {
    get(empty, key, receiver: Partial<Shell>) {
      if (key === OWNER) return undefined;
      const owner = receiver[OWNER];
      return owner ? owner.read(key) : Reflect.get(empty, key);
    },
    set(_, key, value, receiver: Partial<Shell>) {
      receiver[OWNER]?.write(key, value);
      return OWNER in receiver;
    },
  });
}

/** A new shell that is an instance of whatever `prototype` is. With `call`, it is a function. */
export function createShell(prototype: object, owner: ShellOwner, call?: MethodBody): object {
  const { base } = layoutOf(prototype);
  const shell = (call ? Object.setPrototypeOf(call, base) : Object.create(base)) as object;
  return Object.defineProperty(shell, OWNER, { value: owner });
}

/** A property whose reads and writes go to the shell's owner. */
export function forwardingAccessor(prototype: object, key: MemberKey): PropertyDescriptor {
  return getOrAdd(layoutOf(prototype).accessors, key, () => ({
    get(this: Shell) {
      return this[OWNER].read(key);
    },
    set(this: Shell, value: unknown) {
      this[OWNER].write(key, value);
    },
  }));
}
