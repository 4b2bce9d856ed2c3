// The values that bean files give, as dependencies. Emitted tables call these, so nothing here loads the parser.
import type { Container } from "../core/container.js";
import { BeanNotOfRequiredTypeError, NoSuchBeanDefinitionError } from "../core/errors.js";
import { need } from "../core/need.js";
import { after, each } from "../core/step.js";
import type { Dependency, Property, TypeKey } from "../core/table.js";
import { ConversionService } from "../environment/conversion-service.js";
import { convertText, type Converters } from "../environment/convert-text.js";
import { describeShape, type Shape } from "../environment/shape.js";
import { lookup } from "../features/links.js";
import type { MethodReplacer, ReplacedMethod } from "./method-replacer.js";
import { expandIn, settingsOf, type Checked } from "./placeholders.js";
import { BeanDefinitionStoreError } from "./problem.js";
import { readPath, writePath, type Step } from "./steps.js";

function composed(parts: readonly Checked[], combine: (values: unknown[]) => unknown): Checked {
  return {
    check: (container) => parts.forEach((part) => part.check?.(container)),
    resolve: (container, owner) =>
      after(
        each(parts, (part) => container.resolve(part, owner)),
        combine,
      ),
  };
}

function pairs(values: unknown[]): [unknown, unknown][] {
  return Array.from({ length: values.length / 2 }, (_, index) => [values[2 * index], values[2 * index + 1]]);
}

export function listOf(items: readonly Dependency[]): Dependency {
  return composed(items, (values) => values);
}

export function setOf(items: readonly Dependency[]): Dependency {
  return composed(items, (values) => new Set(values));
}

export function mapOf(entries: readonly (readonly [Dependency, Dependency])[]): Dependency {
  return composed(entries.flat(), (values) => new Map(pairs(values)));
}

/** `Object.fromEntries` defines each key, so `__proto__` is an ordinary one. */
export function recordOf(entries: readonly (readonly [Dependency, Dependency])[]): Dependency {
  return composed(entries.flat(), (values) => Object.fromEntries(pairs(values)));
}

/** What `<util:constant>` and `<util:property-path>` read. */
export function pathOf(from: Dependency, steps: readonly Step[], at: string): Dependency {
  return composed([from], ([start]) => readPath(start, steps, at));
}

function convert(container: Container, text: string, shape: Shape, written: string, at: string): unknown {
  const resources = settingsOf(container).resources as Converters["resources"];
  try {
    return convertText(text, shape, { conversion: new ConversionService(), resources });
  } catch {
    // The value may be secret, so only what the file says is shown.
    throw new BeanDefinitionStoreError(
      "type-mismatch",
      `${at}: The value of ${written} is not ${describeShape(shape)}.`,
    );
  }
}

/** Text that becomes a new object for each bean, such as a date. */
export function converted(text: string, shape: Shape, at: string): Dependency {
  return { resolve: (container) => convert(container, text, shape, text, at) };
}

/** Text with placeholders. */
export function expanded(text: string, shape: Shape, at: string): Checked {
  const resolve = (container: Container): unknown => {
    const value = expandIn(container, text, at);
    return value === settingsOf(container).nullValue ? null : convert(container, value, shape, text, at);
  };
  return { resolve, check: resolve };
}

/** A reference whose name has placeholders. With no `type`, any bean will do. */
export function beanNamedBy(text: string, at: string, type?: TypeKey): Checked {
  const find = (container: Container): ReturnType<Container["find"]> => {
    const name = expandIn(container, text, at).trim();
    const entry = container.find(name);
    if (!entry) throw new NoSuchBeanDefinitionError(`${at}: No bean is named '${name}', which ${text} stands for.`);
    const { types } = entry.definition;
    if (type === undefined || !types?.length || types.includes(type)) return entry;
    const wanted = type.replace(/[^<>,|&]*#/g, "");
    throw new BeanNotOfRequiredTypeError(
      `${at}: The bean '${name}', which ${text} stands for, is not of type ${wanted}.`,
    );
  };
  return { check: find, resolve: (container, owner) => need(find(container)!, owner) };
}

/** An `<idref>` with placeholders. */
export function nameOfBean(text: string, at: string): Checked {
  return { check: beanNamedBy(text, at).check, resolve: (container) => expandIn(container, text, at).trim() };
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

/** A property that is set through a path, or through a method that takes a rest parameter. */
export function nested(steps: readonly Step[], value: Dependency, at: string): Property {
  const member = steps
    .map((step) => ("member" in step ? step.member : "call" in step ? step.call : step.key))
    .join(".");
  return { member, value, assign: (bean, given) => void writePath(bean, steps, given, at) };
}

/** The new method is the bean's own, and shows in no spread or comparison. */
function override(member: string, method: Dependency): Property {
  return {
    member,
    value: method,
    assign: (bean, value) => void Object.defineProperty(bean, member, { value, writable: true, configurable: true }),
  };
}

/** `<lookup-method>`. Its arguments go to a prototype's constructor. */
export function lookupMethod(member: string, bean: Dependency, isAsync?: boolean): Property {
  return override(member, { resolve: (container) => lookup(container, bean, isAsync).bind(undefined, undefined) });
}

/** `<replaced-method>`. */
export function replacedMethod(method: ReplacedMethod, replacer: Dependency, isAsync?: boolean): Property {
  const replacement = ([bean]: unknown[]): unknown =>
    function (this: object, ...args: unknown[]): unknown {
      const call = (): unknown => (bean as MethodReplacer).reimplement(this, method, args);
      return isAsync ? (async () => call())() : call();
    };
  return override(method.name, composed([replacer], replacement));
}

/** How a `util:` bean is made from its one argument. */
export const asGiven = { get: (value: unknown): unknown => value };
