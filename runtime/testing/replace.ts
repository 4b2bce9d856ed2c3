// Puts fakes in the place of definitions.
import type { Container } from "../core/container.js";
import { BeanNotOfRequiredTypeError, BeansError, NoSuchBeanDefinitionError } from "../core/errors.js";
import { dependenciesOf, replacementFor } from "../features/definition-parts.js";
import { nearest } from "../text/nearest.js";
import { fits, typeNameOf } from "../core/registry.js";
import type { Definition } from "../core/table.js";
import type { Replacement } from "./fake.js";
import { MANAGER, managerFrom } from "./fake-manager.js";

function typeName({ type }: Replacement): string | undefined {
  return type?.type ? typeNameOf(type.type) : type?.class?.name;
}

/** The definition that a fake takes the place of. It may be a parent's, inactive, or only wished for. */
function originalOf(container: Container, replacement: Replacement): Definition {
  const { name, type } = replacement;
  const matches = (each: Definition): boolean => (name === undefined ? fits(each, type!) : each.name === name);
  const found =
    container.select(name === undefined ? type! : { bean: name }, undefined, true)?.definition ??
    container.inactive.find(([each]) => matches(each))?.[0];
  if (found && type && !fits(found, type, found.instance?.value)) {
    throw new BeanNotOfRequiredTypeError(`Cannot fake bean '${name}': it is not of type ${typeName(replacement)}.`);
  }
  if (found) return found;
  const wishes = [...container.entries.values()].flatMap(({ definition }) => dependenciesOf(definition));
  const wish = wishes.find((wanted) => type?.type && wanted.type === type.type && wanted.qualifier === name);
  // A name that is merely misspelt must not add a second bean of the type.
  if (wish) return { name: name ?? wish.type!, type: type!.class, types: [wish.type!] };
  const near = name && nearest(name, container.entries.keys());
  const what = name === undefined ? `of type ${typeName(replacement)}` : `named '${name}'`;
  throw new NoSuchBeanDefinitionError(
    `There is no bean ${what} to fake, and nothing injects one.${near ? ` Did you mean '${near}'?` : ""}`,
  );
}

function definitionOf(original: Definition, written: unknown): Definition {
  const definition = replacementFor(original);
  const value = definition.types?.includes(MANAGER.type) ? managerFrom(written) : written;
  // A prototype may be asked for with arguments.
  const source: Partial<Definition> =
    original.scope === "prototype"
      ? { scope: "prototype", supplier: { get: () => value }, bare: true }
      : { instance: { value } };
  const listeners = original.listeners?.filter(({ member }) => member in Object(value));
  return { ...definition, ...source, listeners };
}

export function replaceBeans(container: Container, replacements: readonly Replacement[]): void {
  const replaced = new Set<string>();
  for (const replacement of replacements) {
    const original = originalOf(container, replacement);
    if (replaced.has(original.name)) throw new BeansError(`Bean '${original.name}' is faked twice. Keep one fake.`);
    replaced.add(original.name);
    container.register(definitionOf(original, replacement.value), true);
  }
}
