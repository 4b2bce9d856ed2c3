import type { Creation } from "./entry.js";

/** The base of the container's errors. */
export class BeansError extends Error {
  override name = "BeansError";
}

/** No bean has the name or type that was asked for. */
export class NoSuchBeanDefinitionError extends BeansError {
  override name = "NoSuchBeanDefinitionError";
}

/** Several beans fit where one was asked for. */
export class NoUniqueBeanDefinitionError extends NoSuchBeanDefinitionError {
  override name = "NoUniqueBeanDefinitionError";
}

/** The named bean is not of the type that was asked for. */
export class BeanNotOfRequiredTypeError extends BeansError {
  override name = "BeanNotOfRequiredTypeError";
}

/** A name was registered twice, and overriding is not allowed. */
export class BeanDefinitionOverrideError extends BeansError {
  override name = "BeanDefinitionOverrideError";
}

/** The context cannot do that now: it has not been refreshed yet, or is closed. */
export class ContextStateError extends BeansError {
  override name = "ContextStateError";
}

/** A bean could not be made. `cause` holds what was thrown. */
export class BeanCreationError extends BeansError {
  override name = "BeanCreationError";
  /** The bean that failed. */
  declare readonly beanName: string;
  /** The beans that were being made, from the first that was asked for to the one that failed. */
  declare readonly chain: readonly string[];
  /** Where the bean is defined, as `src/file.ts:line:column`. */
  declare readonly at?: string;

  /** Only the container makes these. */
  constructor(creation: object | undefined, problem: string, options?: ErrorOptions) {
    const chain: string[] = [];
    for (let each = creation as Creation | undefined; each; each = each.parent) chain.push(each.entry.definition.name);
    const { name: beanName, at } = (creation as Creation | undefined)?.entry.definition ?? {};
    const needed = chain.reverse().length > 1 ? `\n  Needed by: ${arrows(chain)}` : "";
    super(`Cannot create bean '${beanName}'${at ? ` (${at})` : ""}: ${problem}${needed}`, options);
    Object.assign(this, { beanName, chain, at });
  }
}

/** Beans need each other in a way that early references cannot resolve. */
export class BeanCurrentlyInCreationError extends BeanCreationError {
  override name = "BeanCurrentlyInCreationError";
}

/** A synchronous lookup met a bean that has to be awaited. */
export class AsyncBeanError extends BeanCreationError {
  override name = "AsyncBeanError";

  /** Only the container makes these. */
  constructor(creation: object | undefined) {
    super(creation, "It has to be awaited. Use getBeanAsync(), or have it made first with @DependsOn.");
  }
}

/** What was thrown while a bean was being made, as an error that names the bean. */
export function creationError(creation: Pick<Creation, "entry" | "parent">, cause: unknown): BeanCreationError {
  return cause instanceof BeanCreationError ? cause : new BeanCreationError(creation, messageOf(cause), { cause });
}

export function arrows(names: readonly string[]): string {
  return (names.length > 20 ? [...names.slice(0, 10), "…", ...names.slice(-10)] : names).join(" → ");
}

export function messageOf(error: unknown): string {
  if (Object(error) !== error) return String(error);
  const { message } = error as Error;
  return typeof message === "string" ? message : "It threw an object.";
}
