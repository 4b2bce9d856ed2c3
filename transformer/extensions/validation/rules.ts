import { findPart, type DataType, type Described } from "../../../runtime/data/data-type.js";
import { validatedOptions } from "../../../runtime/validation/options.js";
import { forEachApplication, type Rule } from "../../check/rule.js";
import { productAnnotationsOf } from "../../graph/beans.js";
import { partsOfType } from "../../graph/possible-classes.js";
import { notConstant } from "../../messages/beans.js";
import type { Finding } from "../../messages/finding.js";
import { annotationReachesNothing } from "../../messages/wrappers.js";
import { isCompiled, type AnnotationUse, type Method, type TypeDeclaration } from "../../model/declarations.js";
import { isPublicOperation } from "../../model/governing-annotations.js";
import { methodsOf, nearestOnly } from "../../model/inherited.js";
import { selfType, type TypeIndex } from "../../model/type-index.js";
import type { TypeKey } from "../../model/types.js";
import { entriesOf, itemsOf, option, stringsOf, useOf } from "../../model/values.js";
import { invalidOptions, optionProblems } from "../wrappers/rules.js";
import { isUncheckable, SKIPPED } from "./checked-types.js";
import { uncheckableType } from "./messages.js";
import { describedForProduct, describedParameters } from "./steps.js";

type Type = DataType<TypeKey>;

function obstacleIn(types: TypeIndex, type: Type): { type: string; fix: string } | undefined {
  if (type === "function") return { type: "a function, whose parameters and result cannot be seen", fix: "Pass data" };
  if (typeof type === "string") return undefined;
  if ("opaque" in type && isUncheckable(type))
    return { type: `${type.opaque}, which has no form at run time`, fix: "Declare the type of the data itself" };
  const key = "instance" in type ? type.instance : "fields" in type ? type.class : undefined;
  if (key === undefined || types.get(key)?.source) return undefined;
  return {
    type: `${types.get(key)?.name}, a class that the root's file cannot import`,
    fix: "Declare it at the top of a module",
  };
}

function checkTypes(
  types: TypeIndex,
  owner: TypeDeclaration,
  method: Method,
  described: Described<TypeKey> | undefined,
): Finding[] {
  const { types: declared = [], shared = [] } = described ?? {};
  return declared.flatMap((type, index) => {
    const found = findPart(type, shared, (part) => !!obstacleIn(types, part));
    if (!found) return [];
    const { at, name: parameter } = method.parameters[index]!;
    return uncheckableType({
      at,
      method: `${owner.name}.${method.name}`,
      parameter,
      path: found.path,
      ...obstacleIn(types, found.type)!,
    });
  });
}

/** A type that cannot be checked must not pass as if it had been. */
export const checkableTypes: Rule = ({ types, ownClasses }) =>
  ownClasses.flatMap((type) =>
    (type.members?.methods ?? []).flatMap((method) => checkTypes(types, type, method, describedParameters(method))),
  );

/** The same for the result of a `@Bean({ annotate: [Validated()] })` method, whose type may be a package's. */
export const checkableProducts = forEachApplication(({ types }, { beans }) =>
  beans.flatMap((bean) => {
    const use = useOf({ annotations: productAnnotationsOf(bean) }, "Validated");
    if (!use || bean.origin.kind !== "method") return [];
    const parts = partsOfType(types, bean.exact ?? bean.origin.method.shape ?? bean.type);
    const methods = parts.flatMap((type) => nearestOnly(methodsOf(types, type)));
    const described = methods.filter(({ member }) => describedForProduct(bean, member));
    const why = `has nothing to check: '${bean.name}' is declared to have no public method with parameters`;
    if (described.length === 0) return idle(use, why, "Remove it.");
    const faults = described.flatMap(({ member, declaration }) =>
      checkTypes(types, declaration, member, describedForProduct(bean, member)),
    );
    return [...checkOptions(use, described, true), ...faults.map((finding) => ({ ...finding, at: use.at }))];
  }),
);

const idle = ({ at }: AnnotationUse, why: string, fix: string): Finding[] => [
  annotationReachesNothing({ at, decorator: "Validated", why, fix }),
];

/** Without a library's types, all that the build can tell of a schema is that it is not a literal. */
const isSchema = ({ args }: AnnotationUse): boolean => args[0]?.kind === "dynamic";

function checkOptions(use: AnnotationUse, methods: readonly { member: Method }[], isOnClass: boolean): Finding[] {
  const [options] = use.args;
  const dynamic = itemsOf(option(options, "skip")).find((name) => name.kind === "dynamic");
  if (dynamic) return [notConstant({ at: use.at, name: use.name, text: dynamic.text })];
  const schemas = option(options, "schemas");
  const names = methods.flatMap(({ member }) => member.parameters.map(({ name }) => name));
  const strays = [...stringsOf(option(options, "skip")), ...entriesOf(schemas).map(([name]) => name)].filter(
    (name) => !names.includes(name),
  );
  return invalidOptions(use, [
    isOnClass && (isSchema(use) || !!schemas) && "a schema is for one method's parameter. Move it to that method.",
    ...strays.map((name) => `there is no parameter '${name}', only: ${[...new Set(names)].join(", ")}.`),
    ...optionProblems(entriesOf(options), validatedOptions),
  ]);
}

function checkSettings(use: AnnotationUse): Finding[] {
  if (isSchema(use)) return [];
  if (use.args.length > 0)
    return invalidOptions(use, ["beside @ConfigurationProperties, it takes a schema and no options."]);
  const why = "adds nothing here: settings are always checked against their types";
  return use.via ? [] : idle(use, why, "Give it a schema, or remove it.");
}

function checkMethod(type: TypeDeclaration, method: Method): Finding[] {
  const use = useOf(method, "Validated");
  if (!use || method.static) return [];
  if (useOf(method, "ConfigurationProperties")) return checkSettings(use);
  if (useOf(method, "Bean"))
    return idle(use, "on a @Bean method does not reach the bean", "Move it into @Bean({ annotate: [Validated()] }).");
  const problems = checkOptions(use, [{ member: method }], false);
  const hasSchema = method.parameters.length > 0 && (isSchema(use) || option(use.args[0], "schemas"));
  const isOpen = (each: Type): boolean =>
    each === "unknown" || (typeof each === "object" && "opaque" in each && each.opaque === SKIPPED.opaque);
  if (problems.length > 0 || use.via || hasSchema || !(describedParameters(method)?.types ?? []).every(isOpen))
    return problems;
  return idle(
    use,
    `has nothing to check: ${type.name}.${method.name} has no parameter whose type rules out a value`,
    "Declare the types that it takes, or give it a schema.",
  );
}

function checkClass(types: TypeIndex, type: TypeDeclaration): Finding[] {
  const use = useOf(type, "Validated");
  if (!use) return [];
  if (useOf(type, "ConfigurationProperties")) return checkSettings(use);
  const methods = nearestOnly(methodsOf(types, selfType(type))).filter(
    ({ member, declaration }) => isCompiled(declaration) && isPublicOperation(member),
  );
  const missed = methods
    .filter(({ member }) => member.parameters.length > 0 && !member.abstract && !describedParameters(member))
    .map(({ member, declaration }) => `${declaration.name}.${member.name}`);
  const why = `on ${type.name} does not reach the methods that it inherits: ${missed.join(", ")}`;
  const unreached = missed.length > 0 ? idle(use, why, "Annotate the superclass, or override them here.") : [];
  return [...checkOptions(use, methods, true), ...unreached];
}

/** Each use must have valid options, and something to check. */
export const validatedUses: Rule = (model) =>
  model.ownClasses.flatMap((type) => [
    ...checkClass(model.types, type),
    ...(type.members?.methods ?? []).flatMap((method) => checkMethod(type, method)),
  ]);
