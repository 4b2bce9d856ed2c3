// The forms that runtime/proxy/class-description.ts and runtime/proxy/pointcuts/compiled.ts read.
import { argumentCode, call, classCode, entriesCode, some, type Code } from "../../lower/code.js";
import type { Lowerings } from "../../lower/lowerings.js";
import type { CallValue, Test } from "../../model/advice.js";
import type { AnnotationUse, Method, TypeDeclaration } from "../../model/declarations.js";
import { fullName, type TypeIndex } from "../../model/type-index.js";
import type { CompiledExpression, MatchedMethod } from "./compile-expression.js";
import { describesItself, isProxyable } from "./descriptions.js";

function annotationsCode(uses: readonly AnnotationUse[], owner: TypeDeclaration): Code {
  // Attributes that are not plain data are read through their class, which must have a name to be reached by.
  const attributes = (use: AnnotationUse): Code =>
    use.origin === "user" && (!use.thunk || owner.source) ? argumentCode(use) : undefined;
  const known = uses.filter(({ origin }) => origin !== "foreign");
  return some(known.map((use) => [use.key, attributes(use)].filter((part) => part !== undefined)));
}

function primitiveOf({ returns }: Method): string | undefined {
  return returns.kind === "primitive" && /^(number|boolean|bigint)$/.test(returns.name) ? returns.name : undefined;
}

function descriptionCode(type: TypeDeclaration): Code {
  return {
    key: type.key,
    name: fullName(type),
    annotations: annotationsCode(type.annotations, type),
    methods: type.members?.methods.filter(isProxyable).map((method) => ({
      name: method.name,
      parameters: some(method.parameters.map(({ name }) => name)),
      async: method.result === "promise" || undefined,
      primitive: primitiveOf(method),
      annotations: annotationsCode(method.annotations, type),
    })),
  };
}

const valueCode = (value: CallValue): Code => (value.kind === "argument" ? value.index : "target");

function equalsCode(value: Code, literal: string): Code {
  if (/^-?\d+n$/.test(literal)) return ["bigint", value, literal.slice(0, -1)];
  try {
    return ["equals", value, JSON.parse(literal) as Code];
  } catch {
    // JavaScript has more ways to write a string or a number than JSON has.
    return ["equals", value, literal.startsWith('"') ? literal.slice(1, -1) : Number(literal)];
  }
}

function testCode(types: TypeIndex, test: Test): Code {
  switch (test.kind) {
    case "and":
    case "or":
      return [test.kind, test.operands.map((operand) => testCode(types, operand))];
    case "not":
      return ["not", testCode(types, test.operand)];
    case "instanceof":
      return [
        test.kind,
        valueCode(test.value),
        describesItself(types.get(test.class)) ? test.class : classCode(test.class),
      ];
    case "typeof":
      return [test.kind, valueCode(test.value), test.name];
    case "equals":
      return equalsCode(valueCode(test.value), test.literal);
    case "is-array":
      return [test.kind, valueCode(test.value)];
    case "count":
      return [test.kind, test.atLeast, test.atMost];
  }
}

function expressionCode(types: TypeIndex, { seen, byType, byBean }: CompiledExpression): Code {
  const methodsCode = (methods: readonly MatchedMethod[]): Code =>
    methods.map(({ name, test }) => (test ? [name, testCode(types, test)] : name));
  return {
    compiled: 1,
    seen,
    types: byType.map(({ type, methods }) => [type, methodsCode(methods)]),
    beans: some(byBean.map(({ bean, type, methods }) => [bean, type, methodsCode(methods)])),
  };
}

export const lowerings: Lowerings = {
  supplies: {
    "compiled-expression": ({ compiled }, { model }) =>
      call("constant", compiled && expressionCode(model.types, compiled)),
  },
  arguments: {
    "compiled-expression": ({ compiled }, { model }) => expressionCode(model.types, compiled),
    "declared-target": ({ declared }) => entriesCode([["weftly.declared", declared.map(descriptionCode)]]),
  },
  row: ({ facts: { proxying } }) =>
    proxying && { proxying: { declared: proxying.declared?.map(descriptionCode), woven: proxying.woven } },
  statics: ({ facts }) =>
    [...(facts.descriptions ?? [])].map(([key, types]) => ({
      class: key,
      symbol: "weftly.class",
      returns: types.map(descriptionCode),
    })),
};
