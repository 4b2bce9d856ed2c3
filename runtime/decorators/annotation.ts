import { marker, type Decorator, type DecoratorFactory, type Marker } from "./decorator.js";

declare const attributes: unique symbol;

/** An annotation of your own. It can go without `()` if none of its attributes is required. */
export type Annotation<Attributes = Record<never, never>> = (Record<never, never> extends Attributes
  ? Marker<[attributes?: Attributes]>
  : DecoratorFactory<[attributes: Attributes]>) & { readonly [attributes]?: Attributes };

/** The attributes of an annotation, for advice that binds it: `audited: AttributesOf<typeof Audited>`. */
export type AttributesOf<A> = A extends { readonly [attributes]?: infer Attributes } ? Attributes : never;

/**
 * Declares an annotation for pointcuts to match. Assign it to a module's `const`.
 * It also stands for each of its `parts`: `const UseCase = annotation(Service, Transactional())`.
 */
export function annotation<Attributes extends object = Record<never, never>>(
  ...parts: (Decorator | Marker<never>)[]
): Annotation<Attributes> {
  // The build adds the annotation's key as a last argument.
  const key: unknown = typeof parts.at(-1) === "string" ? parts.pop() : undefined;
  const name = typeof key === "string" ? key.slice(key.indexOf("#") + 1) : "annotation()";
  const mark = marker<[unknown?]>(name) as (...args: unknown[]) => Decorator;
  // Emitted code reads the arguments of a part through `parts`.
  const call = (...args: unknown[]): Decorator => Object.assign(mark(...args), { parts });
  return Object.assign(call, { key, parts }) as unknown as Annotation<Attributes>;
}

/**
 * A part of an annotation, which then reaches overrides, subclasses, and the public methods that its class inherits:
 * `const Secured = annotation(Inherited)`.
 */
export const Inherited = /* @__PURE__ */ marker("Inherited");
