// The advice that an <aop:aspect> or an <aop:advisor> declares.
import type { Text } from "../../../../runtime/xml/entries.js";
import { fail } from "../../../../runtime/xml/problem.js";
import type { XmlElement } from "../../../../runtime/xml/read/elements.js";
import { attribute, content, word, words } from "../../../../runtime/xml/read/schema.js";
import { didYouMean } from "../../../../runtime/xml/suggestion.js";
import { readAdvice } from "../../../link/aspects/read-advice.js";
import { readAdvisor } from "../../../link/aspects/read-aspect.js";
import type { Linker } from "../../../link/linker.js";
import type { Advice, AdviceKind, Aspect, ParentDeclaration } from "../../../model/advice.js";
import type { Method, TypeDeclaration } from "../../../model/declarations.js";
import { constructorParametersOf, methodsOf } from "../../../model/inherited.js";
import { selfType } from "../../../model/type-index.js";
import type { NamedType } from "../../../model/types.js";
import type { Source } from "../../../pointcut/source.js";
import { typePattern } from "../../../pointcut/type-pattern.js";
import { beanFilesOf } from "../bean-files.js";
import { checked } from "./checked.js";

export type Pointcuts = ReadonlyMap<string, Source>;

function sourceOf({ text, at }: Text): Source {
  // Entities make the text shorter than what was written, and then a fault cannot be pointed at exactly.
  return { expression: text, at, text: at.length === text.length ? at : undefined };
}

/** The `<aop:pointcut>` elements in an element and in its aspects. */
export function pointcutsIn(element: XmlElement): [string, Source][] {
  return content(element).flatMap((child): [string, Source][] =>
    child.name === "pointcut"
      ? [[word(child, "id")!.text, sourceOf(attribute(child, "expression")!)]]
      : pointcutsIn(child),
  );
}

export function pointcutOf(element: XmlElement, pointcuts: Pointcuts): Source {
  const [inline, ref] = [attribute(element, "pointcut"), word(element, "pointcut-ref")];
  const tag = `<${element.qualifiedName}>`;
  if (inline && ref) fail("ref-and-value", element.at, `${tag} has both 'pointcut' and 'pointcut-ref'.`, "Keep one.");
  if (inline) return sourceOf(inline);
  if (!ref) fail("invalid", element.at, `${tag} needs a 'pointcut' or a 'pointcut-ref'.`);
  return (
    pointcuts.get(ref.text) ??
    fail("missing-bean", ref.at, `No <aop:pointcut> is named '${ref.text}'.`, didYouMean(ref.text, pointcuts.keys()))
  );
}

/** `arg-names` gives the parameters the names that the pointcut uses. It may leave out the join point. */
function withArgumentNames(method: Method, list: Text | undefined): Method {
  const names = words(list).map(({ text }) => text);
  const skipped = method.parameters.length - names.length;
  if (!list) return method;
  if (skipped !== 0 && skipped !== 1) {
    fail(
      "wrong-arguments",
      list.at,
      `'arg-names' has ${names.length} names, but ${method.name} has ${method.parameters.length} parameters.`,
    );
  }
  return {
    ...method,
    parameters: method.parameters.map((each, index) => ({ ...each, name: names[index - skipped] ?? each.name })),
  };
}

function adviceOf(
  linker: Linker,
  aspect: NamedType | undefined,
  element: XmlElement,
  pointcuts: Pointcuts,
): Advice | undefined {
  const { types } = linker;
  if (!aspect) fail("invalid", element.at, "Advice needs a 'ref' on its <aop:aspect>.");
  // A Java signature, as in `log(java.lang.String)`, picks among overloads. Here those share one body.
  const written = word(element, "method")!;
  const name = { ...written, text: written.text.replace(/\s*\([^()]*\)$/, "") };
  const methods = methodsOf(types, aspect).filter(({ member }) => !member.static);
  const found = methods.find(({ member }) => member.name === name.text);
  if (!found) {
    const hint = didYouMean(
      name.text,
      methods.map(({ member }) => member.name),
    );
    fail("unknown-method", name.at, `${types.text(aspect)} has no method '${name.text}'.`, hint);
  }
  const kind = element.name.replace(/-(.)/, (_, letter: string) => letter.toUpperCase()) as AdviceKind;
  const { member: method, declaring } = found;
  const declared = { method: withArgumentNames(method, word(element, "arg-names")), declaring };
  const outcome = (word(element, "returning") ?? word(element, "throwing"))?.text;
  const source = pointcutOf(element, pointcuts);
  return readAdvice(linker, { kind, source, aspect, declared, runs: { method, declaring }, outcome });
}

function parentOf(linker: Linker, element: XmlElement): ParentDeclaration {
  const { types } = linker;
  const { classes } = beanFilesOf(linker);
  const named = (name: string): TypeDeclaration => {
    const { text, at } = word(element, name)!;
    const found = classes.declarationNamed(text);
    return "problem" in found ? fail("unknown-class", at, ...found.problem) : found;
  };
  const [parent, implementation] = [named("implement-interface"), named("default-impl")];
  const { at } = word(element, "default-impl")!;
  const { name, key, source, abstract } = implementation;
  if (!source || abstract) fail("unknown-class", at, `${name} must be a top-level class that is not abstract.`);
  if (!types.isSubtype(key, parent.key)) fail("type-mismatch", at, `${name} must declare 'implements ${parent.name}'.`);
  if (constructorParametersOf(types, selfType(implementation)).some(({ optional, rest }) => !optional && !rest)) {
    fail("wrong-arguments", at, `Each bean gets its own new ${name}(), so the constructor cannot need arguments.`);
  }
  const written = word(element, "types-matching")!;
  const pattern = typePattern(types, written.text);
  if ("problem" in pattern) fail("invalid", written.at, pattern.problem);
  return { parent: selfType(parent), implementation, at: element.at, pattern: written.text };
}

/**
 * The outermost first, by the rule of Spring's `AspectJPrecedenceComparator`: of two pieces of advice the earlier is
 * further out, unless one is after-advice. So on the way in and on the way out, advice runs as it is written. After-advice
 * between other advice leaves that rule no answer, and then each piece lies inside those before it.
 */
function inPrecedence(advice: readonly Advice[]): Advice[] {
  const isAfter = ({ kind }: Advice): boolean => kind.startsWith("after");
  const start = advice.findIndex((each) => !isAfter(each));
  if (start < 0) return advice.toReversed();
  const end = advice.findLastIndex((each) => !isAfter(each)) + 1;
  const middle = advice.slice(start, end);
  if (middle.some(isAfter)) return [...advice];
  return [...advice.slice(end).reverse(), ...middle, ...advice.slice(0, start).reverse()];
}

export function adviceOfAspect(
  linker: Linker,
  type: NamedType | undefined,
  element: XmlElement,
  pointcuts: Pointcuts,
): Aspect {
  const each = <T>(wanted: (name: string) => boolean, read: (child: XmlElement) => T | undefined): T[] =>
    content(element).flatMap((child) => (wanted(child.name) && checked(linker, child.at, () => read(child))) || []);
  const advice = each(
    (name) => !/^(pointcut|declare-parents)$/.test(name),
    (child) => adviceOf(linker, type, child, pointcuts),
  );
  return {
    advice: inPrecedence(advice),
    parents: each(
      (name) => name === "declare-parents",
      (child) => parentOf(linker, child),
    ),
  };
}

/** The type of the interceptor that has to run an advisor's advice, unless that is an interceptor itself. */
export function adapterFor(linker: Linker, type: NamedType, ref: Text): NamedType | undefined {
  const { types } = linker;
  const names = methodsOf(types, type).flatMap(({ member }) => (member.static ? [] : member.name));
  if (names.includes("invoke")) return undefined;
  if (!names.some((name) => /^(before|after(Returning|Throwing)?)$/.test(name))) {
    const fix = "Implement MethodInterceptor, MethodBeforeAdvice, AfterReturningAdvice, ThrowsAdvice or AfterAdvice.";
    fail("type-mismatch", ref.at, `${types.text(type)} is not a MethodInterceptor, nor any other kind of advice.`, fix);
  }
  const found = beanFilesOf(linker).classes.declarationNamed("weftly#MethodInterceptor");
  return "problem" in found ? fail("unknown-class", ref.at, ...found.problem) : selfType(found);
}

export function adviceOfAdvisor(linker: Linker, type: NamedType, element: XmlElement, pointcuts: Pointcuts): Aspect {
  const advice = readAdvisor(linker, type, pointcutOf(element, pointcuts));
  return { advice: advice ? [advice] : [], parents: [] };
}
