import type { Rule } from "../../../check/rule.js";
import type { Finding } from "../../../messages/finding.js";
import { isCompiled, type TypeDeclaration } from "../../../model/declarations.js";
import {
  canReturnPromise,
  classAnnotation,
  isAsyncOperation,
  isPublicOperation,
  methodAnnotation,
} from "../../../model/governing-annotations.js";
import { inheritedAmong } from "../../../model/inherited-annotations.js";
import { methodNamed, methodsOf, nearestOnly } from "../../../model/inherited.js";
import { selfType, type TypeIndex } from "../../../model/type-index.js";
import { useOf } from "../../../model/values.js";
import { annotationFor, WRAPPERS, type Wrapper } from "../attributes.js";
import * as messages from "../messages.js";

function checkMethods(types: TypeIndex, type: TypeDeclaration, decorator: Wrapper): Finding[] {
  const self = selfType(type);
  return (type.members?.methods ?? []).flatMap((method) => {
    if (method.static || method.result === "promise") return [];
    const name = `${type.name}.${method.name}`;
    const returns = types.text(method.returns);
    const use = methodAnnotation(types, self, method, decorator);
    if (use && !canReturnPromise(method)) {
      const place = useOf(method, decorator) ? { at: use.at } : { at: method.at, from: use.at };
      const isFactory = !!useOf(method, "Bean");
      return messages.synchronousTransaction({ ...place, decorator, method: name, returns, isFactory });
    }
    const mayBeAsync = method.result === "maybe" || method.result === "async-generator";
    if (use || !mayBeAsync || !isPublicOperation(method) || isAsyncOperation(method)) return [];
    if (method.returns.kind === "parameter" || !classAnnotation(types, self, decorator)) return [];
    const why = `on the class does not reach ${name}, which returns ${returns}`;
    const fix = "Make it return a promise, or not public.";
    return messages.idleTransactionAnnotation({ at: method.at, decorator, why, fix });
  });
}

/** A field that holds a function is a method only if the build sees the function's body in it. */
function checkFields(types: TypeIndex, type: TypeDeclaration, decorator: Wrapper): Finding[] {
  const self = selfType(type);
  const isCovered = (name: string): boolean => {
    const found = methodNamed(types, self, name);
    return !!found && !!annotationFor(types, found.declaring, found.member, decorator);
  };
  return (type.members?.fields ?? []).flatMap((field) => {
    if (!field.asyncFunctionOf || field.static || field.visibility !== "public" || field.annotations.length > 0)
      return [];
    if (!classAnnotation(types, self, decorator) || field.asyncFunctionOf.some(isCovered)) return [];
    return messages.idleTransactionAnnotation({
      at: field.at,
      decorator,
      why: `on the class does not reach ${type.name}.${field.name}, whose function is not written in the field`,
      fix: "Write it there as one arrow function, as in wrap(async (id) => work(id)), or make the field not public.",
    });
  });
}

function checkClass(
  types: TypeIndex,
  type: TypeDeclaration,
  decorator: Wrapper,
  classes: readonly TypeDeclaration[],
): Finding[] {
  const use = useOf(type, decorator);
  if (!use) return [];
  const idle = (why: string, fix: string): Finding[] => [
    messages.idleTransactionAnnotation({ at: use.at, decorator, why, fix }),
  ];
  const missed = nearestOnly(methodsOf(types, selfType(type)))
    .filter(({ member, declaration }) => isCompiled(declaration) && !member.abstract)
    .filter(({ member, declaring }) => isAsyncOperation(member) && !annotationFor(types, declaring, member, decorator))
    .map(({ member, declaration }) => `${declaration.name}.${member.name}`);
  const isInherited = inheritedAmong(type.annotations).includes(use);
  if (missed.length > 0 && isInherited) return [];
  if (missed.length > 0) {
    return idle(
      `on ${type.name} does not reach the methods that it inherits, as in Spring: ${missed.join(", ")}`,
      `Annotate the superclass, override them here, or compose it: annotation(Inherited, ${decorator}()).`,
    );
  }
  const reaches = ({ key, members }: TypeDeclaration): boolean =>
    types.isSubtype(key, type.key) && !!members?.methods.some(isAsyncOperation);
  // A composed annotation may be written on every service, and an abstract class is for others to extend.
  if (use.via || type.abstract || reaches(type) || classes.some(reaches)) return [];
  return idle(`has no effect: ${type.name} has no public method that returns a promise`, "Make its methods async.");
}

/** `@Transactional` and `@Retryable` need a promise to work with, and on a class they reach only some methods. */
export const transactionMethods: Rule = ({ ownClasses, types }) =>
  ownClasses.flatMap((type) =>
    WRAPPERS.flatMap((name) => [
      ...checkMethods(types, type, name),
      ...checkFields(types, type, name),
      ...checkClass(types, type, name, ownClasses),
    ]),
  );
