// An object that is handed to a context is described like a bean that is registered at run time: the call carries its
// class's injection points and callbacks, and each root's table its chains. The object may be of a subclass of the
// call's type, or the type may say nothing. So the root also describes every class that the object could be of.
import { isConstructed } from "../../graph/beans.js";
import type { Application, Bean, CallRewrite, Feature } from "../../graph/graph.js";
import { linkBean, rootlessApplication } from "../../link/application.js";
import { classesIn, isComponent, isRoot } from "../../link/beans/component-scan.js";
import { newBean } from "../../link/beans/define.js";
import { addDeclaredKeys } from "../../link/beans/keys.js";
import type { ApplicationDraft } from "../../link/hooks.js";
import { linkerFor, type ApplicationLinker, type Linker } from "../../link/linker.js";
import type { TypeDeclaration } from "../../model/declarations.js";
import { allMembersOf, constructorParametersOf } from "../../model/inherited.js";
import { startsOnLoad, type Call } from "../../model/model.js";
import { selfType } from "../../model/type-index.js";
import type { TypeKey, TypeRef } from "../../model/types.js";
import { referencesOf } from "../../model/values.js";

export const OBJECT_CALLS = ["createBean", "autowireBean", "initializeBean"]
  .flatMap((name) => [name, `${name}Async`])
  .concat("destroyBean");

const constructs = ({ name }: Call): boolean => name.startsWith("createBean");

/** The calls that may be asking a context of this root. */
function callsFor({ callsByName }: Linker, root: TypeKey): Call[] {
  return OBJECT_CALLS.flatMap((name) => callsByName.get(name) ?? []).filter(
    (call) => call.args.length > 0 && (call.root ?? root) === root,
  );
}

/** The class that a call's object is of, or extends. */
function classAt({ types }: Linker, call: Call): TypeDeclaration | undefined {
  const keyIn = (type: TypeRef | undefined): TypeKey | undefined =>
    type?.kind === "parameter" ? keyIn(type.constraint) : type?.kind === "named" ? type.key : undefined;
  const { value, type } = call.args[0]!;
  const key = constructs(call) ? referencesOf(value)[0] : keyIn(type);
  const declaration = key === undefined ? undefined : types.get(key);
  return declaration?.kind === "class" && declaration.origin !== "global" ? declaration : undefined;
}

/** A template that no name or type finds, so that it changes nothing in the proof of the application's wiring. */
function templateOf({ model }: Linker, type: TypeDeclaration, isInstantiated: boolean): Bean {
  const { at, annotations } = type;
  return newBean(model, {
    name: `any ${type.name}`,
    origin: isInstantiated ? { kind: "class" } : { kind: "other", description: "made elsewhere" },
    type: selfType(type),
    exact: selfType(type),
    product: undefined,
    // The scope that the class declares is not used.
    scope: "singleton",
    conditions: [{ kind: "registered", label: "being handed to the context", at }],
    inner: true,
    infrastructure: true,
    template: type.key,
    at,
    annotations,
  });
}

/** The files that a root cannot import: those that start something as they load, and those that import one of them. */
function filesThatStart({ model }: Linker): Set<string> {
  const found = new Set(model.files.filter(startsOnLoad).map(({ path }) => path));
  for (const path of found) {
    for (const file of model.files) if (file.imports.some((each) => each.file === path)) found.add(file.path);
  }
  return found;
}

/** The project's classes that the root can import, apart from those that are the beans of some application. */
function describableClasses(linker: Linker, { root, beans }: ApplicationDraft): TypeDeclaration[] {
  const { model, types, testFiles } = linker;
  const starting = filesThatStart(linker);
  const inTable = new Set(beans.flatMap((bean) => (isConstructed(bean) && !bean.template && bean.exact?.key) || []));
  const extendsRootFile = (type: TypeDeclaration): boolean =>
    types.lineage(selfType(type)).some(({ at }) => at.file === root.at.file);
  return model.files
    .filter(({ path, library }) => path === root.at.file || (!library && !testFiles.has(path) && !starting.has(path)))
    .flatMap((file) => classesIn(linker, file))
    .filter((type) => type.source && !type.abstract && !inTable.has(type.key))
    .filter((type) => !isRoot(type) && !isComponent(model, type))
    .filter((type) => type.at.file === root.at.file || !extendsRootFile(type));
}

/** Whether a class has any of Weftly's decorators or interfaces, or any annotation of the user's. */
function isMarked({ types }: Linker, type: TypeDeclaration): boolean {
  const self = selfType(type);
  return (
    [type, ...allMembersOf(types, self)].some(({ annotations }) =>
      annotations.some(({ origin }) => origin !== "foreign"),
    ) || types.ancestors(self).some(({ key }) => /^weftly#(\w+Aware|InitializingBean|DisposableBean)$/.test(key))
  );
}

export function addTemplates(linker: Linker, draft: ApplicationDraft): void {
  const { types } = linker;
  const calls = callsFor(linker, draft.root.key).map((call) => ({ call, known: classAt(linker, call) }));
  if (calls.length === 0) return;
  const describable = new Set(describableClasses(linker, draft));
  for (const type of new Set([...calls.flatMap(({ known }) => known ?? []), ...describable])) {
    const mayGetUnnamed = ({ call, known }: (typeof calls)[number]): boolean =>
      known ? !constructs(call) && known !== type && types.isSubtype(type.key, known.key) : isMarked(linker, type);
    const unnamed = describable.has(type) ? calls.filter(mayGetUnnamed) : [];
    const all = [...calls.filter(({ known }) => known === type), ...unnamed];
    if (all.length === 0) continue;
    // A rest parameter cannot be injected. That is an error only where a call names the class.
    const hasRest = constructorParametersOf(types, selfType(type)).some(({ rest }) => rest);
    const template = templateOf(linker, type, !hasRest && all.some(({ call }) => constructs(call)));
    draft.beans.push(unnamed.length > 0 ? { ...template, facts: { describesClass: true } } : template);
  }
}

export function autowiringFeatures(linker: ApplicationLinker): Feature[] {
  const { root, beans } = linker.application;
  if (callsFor(linker, root.key).length === 0) return [];
  const templates = beans.filter(({ facts }) => facts.describesClass);
  const described: Feature[] = templates.length > 0 ? [{ kind: "described-classes", templates }] : [];
  return [{ kind: "exported", name: "autowiring" }, ...described];
}

/** Adds the description of its class to a call. */
export function describeObject(
  linker: Linker,
  applications: readonly Application[],
  call: Call,
): CallRewrite | undefined {
  const arity = call.name.startsWith("initializeBean") ? 2 : 1;
  const type = OBJECT_CALLS.includes(call.name) && call.args.length === arity && classAt(linker, call);
  if (!type) return undefined;
  const holds = ({ beans }: Application): boolean => beans.some(({ template }) => template === type.key);
  const bean = templateOf(linker, type, constructs(call));
  addDeclaredKeys(linker.types, bean);
  linkBean(linkerFor(linker, applications.find(holds) ?? rootlessApplication(linker, call.at)), bean);
  return { call, registers: bean };
}
