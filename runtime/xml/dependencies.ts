// The values that bean files give, as dependencies. Emitted tables call these, so nothing here loads the parser.
import type { Container } from "../core/container.js";
import { BeanNotOfRequiredTypeError, NoSuchBeanDefinitionError } from "../core/errors.js";
import { doGetBean } from "../core/get-bean.js";
import { typeNameOf } from "../core/registry.js";
import { after, each } from "../core/step.js";
import type { Dependency, Property, TypeKey } from "../core/table.js";
import { Mismatch } from "../environment/conversion-service.js";
import { convertText, type Converters } from "../environment/convert-text.js";
import { builtInConverters, convertersOf, hasConverters } from "../environment/converters.js";
import { describeShape, type Shape } from "../environment/shape.js";
import type { Literal } from "../features/dependencies.js";
import { expandIn, noteKeys, settingsOf, type Checked } from "./placeholders.js";
import { BeanDefinitionStoreError } from "./problem.js";
import { readPath, writePath, type Step } from "./steps.js";

function composed(parts: readonly Checked[], combine: (values: unknown[]) => unknown): Checked {
  return {
    check: (container) => parts.forEach((part) => part.check?.(container)),
    read: (reading) => parts.forEach((part) => part.read?.(reading)),
    resolve: (container, owner) =>
      after(
        each(parts, (part) => container.resolve(part, owner)),
        combine,
      ),
  };
}

/** A collection that a definition shows with its items. `partsIn` takes such a collection apart again. */
function collection(
  parts: readonly Dependency[],
  combine: (values: unknown[]) => unknown,
  partsIn: (value: unknown) => unknown[] | false,
): Checked & Literal {
  return {
    ...composed(parts, combine),
    show: (_container, showPart) => combine(parts.map(showPart)),
    replacedBy(value, inPlaceOf) {
      const items = partsIn(value);
      // An added item is converted like the earlier ones. Two back, a map's key follows a key.
      const like = (index: number): Dependency | undefined =>
        parts[index] ?? parts.at(((index - parts.length) % 2) - 2) ?? parts[0];
      return items
        ? composed(
            items.map((item, index) => inPlaceOf(like(index), item)),
            combine,
          )
        : undefined;
    },
  };
}

function pairs(values: unknown[]): [unknown, unknown][] {
  return Array.from({ length: values.length / 2 }, (_, index) => [values[2 * index], values[2 * index + 1]]);
}

export function listOf(items: readonly Dependency[]): Dependency {
  return collection(
    items,
    (values) => values,
    (value) => Array.isArray(value) && value,
  );
}

export function setOf(items: readonly Dependency[]): Dependency {
  return collection(
    items,
    (values) => new Set(values),
    (value) => value instanceof Set && [...value],
  );
}

export function mapOf(entries: readonly (readonly [Dependency, Dependency])[]): Dependency {
  return collection(
    entries.flat(),
    (values) => new Map(pairs(values)),
    (value) => value instanceof Map && [...value].flat(),
  );
}

/** `Object.fromEntries` defines each key, so `__proto__` is an ordinary one. */
export function recordOf(entries: readonly (readonly [Dependency, Dependency])[]): Dependency {
  return collection(
    entries.flat(),
    (values) => Object.fromEntries(pairs(values)),
    (value) => !!value && Object.getPrototypeOf(value) === Object.prototype && Object.entries(value).flat(),
  );
}

/** What `<util:constant>` and `<util:property-path>` read. */
export function pathOf(from: Dependency, steps: readonly Step[], at: string): Dependency {
  return composed([from], ([start]) => readPath(start, steps, at));
}

function convert(container: Container, converters: Converters, text: string, shape: Shape, subject: string): unknown {
  const { conversion } = converters;
  const wantsResources = JSON.stringify(shape).includes('"resource"');
  const resources = wantsResources ? (converters.resources ?? settingsOf(container).resources) : undefined;
  try {
    return convertText(text, shape, { conversion, resources });
  } catch (error) {
    // The value may be secret, so only what the file says is shown.
    const reason =
      error instanceof Error && !(error instanceof Mismatch) ? ` ${error.message.replaceAll(text || "\0", "…")}` : "";
    throw new BeanDefinitionStoreError("type-mismatch", `${subject} is not ${describeShape(shape)}.${reason}`);
  }
}

function fromText(find: (container: Container) => string | null, shape: Shape, subject: string): Checked {
  const read = (container: Container, converters: Converters): unknown => {
    const text = find(container);
    return text === null ? null : convert(container, converters, text, shape, subject);
  };
  return {
    resolve: (container) => after(convertersOf(container), (converters: Converters) => read(container, converters)),
    // Converters and the resource loader are beans, which must not be made this early.
    check: (container) =>
      hasConverters(container) || /"resource"/.test(JSON.stringify(shape))
        ? find(container)
        : read(container, builtInConverters(container)),
  };
}

/** Text that becomes a new object for each bean, such as a date. */
export function converted(text: string, shape: Shape, at: string): Literal {
  return {
    ...fromText(() => text, shape, `${at}: The text`),
    show: () => text,
    replacedBy: (value) => (typeof value === "string" ? converted(value, shape, at) : undefined),
  };
}

/** Text with placeholders. */
export function expanded(text: string, shape: Shape, at: string): Checked & Literal {
  const find = (container: Container): string | null => {
    const value = expandIn(container, text, at);
    return value === settingsOf(container).nullValue ? null : value;
  };
  // The text around the placeholders, and their defaults, may be secret.
  const keys = [...text.matchAll(/\$\{[\w.-]+/g)].map(([start]) => `${start}}`);
  const subject = `${at}: The value of ${keys.join(" with ")}`;
  return {
    ...fromText(find, shape, subject),
    read: (reading) => noteKeys(reading, text),
    show: (container) => (container ? expandIn(container, text, at, true) : text),
    replacedBy(value) {
      if (typeof value !== "string") return undefined;
      return value.includes("${") ? expanded(value, shape, at) : converted(value, shape, at);
    },
  };
}

/** A reference whose name has placeholders. With no `type`, any bean will do. */
export function beanNamedBy(text: string, at: string, type?: TypeKey): Checked {
  const find = (container: Container): ReturnType<Container["find"]> => {
    const name = expandIn(container, text, at).trim();
    const entry = container.find(name);
    if (!entry) throw new NoSuchBeanDefinitionError(`${at}: No bean is named '${name}', which ${text} stands for.`);
    const { types } = entry.definition;
    if (type === undefined || !types?.length || types.includes(type)) return entry;
    throw new BeanNotOfRequiredTypeError(
      `${at}: The bean '${name}', which ${text} stands for, is not of type ${typeNameOf(type)}.`,
    );
  };
  return {
    check: find,
    read: (reading) => noteKeys(reading, text),
    resolve: (container, owner) => doGetBean(find(container)!, owner),
  };
}

/** An `<idref>` with placeholders. */
export function nameOfBean(text: string, at: string): Checked {
  return { ...beanNamedBy(text, at), resolve: (container) => expandIn(container, text, at).trim() };
}

/** `<ref parent="...">`. */
export function parentBean(bean: string, at: string): Dependency {
  return {
    resolve({ parent }, owner) {
      if (!parent)
        throw new NoSuchBeanDefinitionError(`${at}: '${bean}' is to come from a parent context, but there is none.`);
      return parent.resolve({ bean }, owner);
    },
  };
}

/**
 * An injection point of a class that is offered to files, which the build has not seen. If they have a bean of that
 * name (with `onlyWhole`, a `util:` collection), it is what the point gets.
 */
export function namedOr(bean: string, onlyWhole: boolean, otherwise: Dependency): Dependency {
  return {
    ...otherwise,
    resolve(container, owner) {
      const found = container.find(bean)?.definition;
      const isMeant = found && (onlyWhole ? found.supplier === asGiven : found !== owner?.definition);
      return container.resolve(isMeant ? { bean } : otherwise, owner);
    },
  };
}

/** A property that is set through a path, or through a method that takes a rest parameter. */
export function nested(steps: readonly Step[], value: Dependency, at: string): Property {
  const member = steps
    .map((step) => ("member" in step ? step.member : "call" in step ? step.call : step.key))
    .join(".");
  return { member, value, assign: (bean, given) => void writePath(bean, steps, given, at) };
}

/** How a `util:` bean is made from its one argument. */
export const asGiven = { get: (value: unknown): unknown => value };
