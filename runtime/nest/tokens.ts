// The tokens under which Nest finds the context's beans.
import { Scope, type FactoryProvider } from "@nestjs/common";
import type { Module } from "@nestjs/core/injector/module.js";
import { ApplicationContext } from "../application-context.js";
import type { Container } from "../core/container.js";
import type { Class, Definition, Dependency, Table } from "../core/table.js";
import { lineageOf } from "../features/lineage.js";
import { setInstance, type Wrapper } from "./wrappers.js";

type Token = string | Class;

/** The factory of every such token. Nest has no argument for it: the bridge puts the bean there. */
const passOn = (bean: unknown): unknown => bean;

function tokensOf({ name, aliases = [], type, product, implements: implemented = [] }: Definition): Token[] {
  return [name, ...aliases, ...lineageOf(product ? product.type : type), ...implemented];
}

/** A bean's names, its class and the classes above that. Each asks the context anew, until it proves a singleton. */
export function beanProviders({ beans }: Table): FactoryProvider[] {
  const offered = beans.filter(({ nest, inner, abstract, standsFor }) => !nest && !inner && !abstract && !standsFor);
  const tokens = new Set<Token>([ApplicationContext, ...offered.flatMap(tokensOf)]);
  return [...tokens].map((provide) => ({ provide, useFactory: passOn, scope: Scope.TRANSIENT }));
}

export const isBeanToken = ({ metatype }: Wrapper): boolean => metatype === passOn;

export function wantedBy({ token }: Wrapper): Dependency {
  if (token === ApplicationContext) return { type: "weftly#ApplicationContext" };
  return typeof token === "string" ? { bean: token } : { class: token as Class };
}

/** Withdraws the tokens that Nest's own modules provide. It gives those that a test has overridden. */
export function settleTokens(
  module: Module,
  own: readonly FactoryProvider[],
  taken: ReadonlyMap<unknown, unknown>,
): Wrapper[] {
  return own.flatMap(({ provide }) => {
    const wrapper = module.providers.get(provide)!;
    if (taken.has(provide)) {
      module.providers.delete(provide);
      module.exports.delete(provide);
      return [];
    }
    // Nest calls no life-cycle method on an alias, and so leaves the bean's life to the context.
    if (isBeanToken(wrapper)) return ((wrapper.isAlias = true), []);
    wrapper.scope = Scope.DEFAULT;
    return [wrapper];
  });
}

/** Makes ordinary providers of the tokens that stand for one finished singleton, so that `app.get` takes them. */
export function fixSingletons(module: Module, container: Container): void {
  for (const wrapper of [...module.providers.values()].filter(isBeanToken)) {
    let found: { readonly ready: boolean; readonly bean: unknown } | undefined = {
      ready: true,
      bean: container.context,
    };
    try {
      if (wrapper.token !== ApplicationContext) found = container.select(wantedBy(wrapper), undefined, true);
    } catch {
      // Several beans fit. Whoever asks for the token is told so.
      continue;
    }
    if (!found?.ready) continue;
    wrapper.scope = Scope.DEFAULT;
    setInstance(wrapper, found.bean);
  }
}
