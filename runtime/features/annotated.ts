// What `getAnnotatedMethods` and `findAnnotationOnBean` read: the annotations of a bean, as the build found them.
import type { Entry } from "../core/entry.js";
import type { Class, TypeKey } from "../core/table.js";
import { signature } from "../weaving/advice.js";
import type { Signature } from "../weaving/join-point.js";

/** One use of an annotation on a bean's method. */
export interface AnnotatedMethod<Attributes = unknown> {
  readonly beanName: string;
  readonly signature: Signature;
  readonly attributes: Attributes;
  /** Calls the method, with its advice. It finds the bean at each call, so a request-scoped one is the current one. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- the method may return anything
  readonly invoke: (...args: unknown[]) => any;
}

/** An annotation's key and attributes. Those that are not plain data come from a static method, when they are asked for. */
type Use = readonly [key: TypeKey, attributes?: object] | readonly [key: TypeKey, holder: Class, method: symbol];

interface MethodRow {
  readonly signature: Parameters<typeof signature>;
  readonly async?: boolean;
  readonly uses: readonly Use[];
}

/** The annotations of one definition. */
export interface Annotated {
  onClass(key: TypeKey): object | undefined;
  onMethods(key: TypeKey, entry: Entry): AnnotatedMethod[];
}

declare module "../core/table.js" {
  interface Definition {
    /** For a `FactoryBean`, its methods are those of the product. */
    annotated?: Annotated;
  }
}

function attributesOf([, given, method]: Use): object {
  return (method ? (given as never as Record<symbol, () => object[]>)[method]!()[0] : given) ?? {};
}

function invoker({ container, definition }: Entry, method: string, isAsync?: boolean): AnnotatedMethod["invoke"] {
  const wanted = { bean: definition.name };
  const callOn = (bean: unknown, args: unknown[]): unknown =>
    (bean as Record<string, (...all: unknown[]) => unknown>)[method]!(...args);
  return (...args) => {
    // An async method's caller can also wait for the bean to be made.
    const mayWait = isAsync && !container.find(wanted.bean)?.ready;
    return mayWait
      ? container.getAsync(wanted).then((bean) => callOn(bean, args))
      : callOn(container.get(wanted), args);
  };
}

/** The `annotated` of a row. */
export function annotated(onClass: readonly Use[], methods: readonly MethodRow[]): Annotated {
  return {
    onClass(key) {
      const use = onClass.find(([own]) => own === key);
      return use && attributesOf(use);
    },
    onMethods: (key, entry) =>
      methods.flatMap((row) =>
        row.uses
          .filter(([own]) => own === key)
          .map((use) => ({
            beanName: entry.definition.name,
            signature: signature(...row.signature),
            attributes: attributesOf(use),
            invoke: invoker(entry, row.signature[0], row.async),
          })),
      ),
  };
}
