// Makes beans of the classes that Nest makes, so that they are advised and can be injected.
import { visibleBeans } from "../../graph/applications.js";
import { knownTypeOf, namesOf, parametersOf } from "../../graph/beans.js";
import type { Bean } from "../../graph/graph.js";
import { componentScan, scanRequestsOf } from "../../link/beans/component-scan.js";
import { defaultName, newBean } from "../../link/beans/define.js";
import type { ApplicationDraft } from "../../link/hooks.js";
import { providedBy } from "../../link/injection/kinds.js";
import type { Linker } from "../../link/linker.js";
import type { Slot, TypeDeclaration } from "../../model/declarations.js";
import { allMembersOf } from "../../model/inherited.js";
import { selfType } from "../../model/type-index.js";
import { referencesOf, useOf } from "../../model/values.js";
import { modulesOf, nestStereotypeOf, tokenDecoratorOf, type Modules } from "./classes.js";

declare module "../../graph/graph.js" {
  interface ApplicationFacts {
    /** Set if it is started by `WeftlyModule`. */
    nest: Modules;
  }
  interface BeanFacts {
    /** For a bean that Nest makes: which parameter of its constructor each of `args` is, if the context fills it. */
    nestParameters: (number | undefined)[];
  }
}

export const STARTS = ["forRoot", "forRootAsync"];

/** The parameters and members through which the context gives a bean its values. */
function slotsOf({ types, model }: Linker, bean: Bean): Slot[] {
  return [
    ...parametersOf(types, bean),
    ...allMembersOf(types, knownTypeOf(bean))
      .filter((member) => useOf(member, ...model.decorators.injectors))
      .flatMap((member): readonly Slot[] => ("parameters" in member ? member.parameters : [member])),
  ];
}

/** The classes that beans ask for, that no bean is, and that a module does or may provide. */
function wantedTokens(linker: Linker, beans: readonly Bean[], { tokens }: Modules): [TypeDeclaration, Slot][] {
  const { types } = linker;
  const keyOf = ({ type, product = type }: Bean): string => (product.kind === "named" ? product.key : "");
  const wanted = new Map<TypeDeclaration, Slot>();
  for (const slot of beans.flatMap((bean) => slotsOf(linker, bean))) {
    const type = providedBy(slot.type) ?? slot.type;
    const declaration = types.of(type);
    if (!declaration?.source || wanted.has(declaration) || tokenDecoratorOf(slot) || useOf(slot, "Value")) continue;
    const { key, origin, module } = declaration;
    // A package's module, such as TypeOrmModule, provides what the build cannot see.
    const isOpen = origin === "package" && module !== "weftly" && module !== "http";
    const answers = (bean: Bean): boolean =>
      keyOf(bean) === key || ((!bean.madeBy || !tokens.has(key)) && types.isSubtype(keyOf(bean), key));
    if ((tokens.has(key) || isOpen) && !beans.some(answers)) wanted.set(declaration, slot);
  }
  return [...wanted];
}

export function addProviders(linker: Linker, draft: ApplicationDraft): void {
  const { model, types } = linker;
  const { root, beans } = draft;
  const starts = STARTS.flatMap((name) => linker.callsByName.get(name) ?? []);
  if (!starts.some(({ args }) => referencesOf(args[0]?.value)[0] === root.key)) return;
  const modules = (draft.facts.nest = modulesOf(model, (file) => !linker.isTest(file)));
  draft.features.push({ kind: "exported", name: "nestProviders", from: "weftly/nest/internal" });

  const names = new Set(beans.flatMap(namesOf));
  const add = (declaration: TypeDeclaration, description: string, rest: Partial<Bean>): void => {
    const plain = defaultName(declaration.name);
    let name = plain;
    for (let count = 2; names.has(name); count++) name = `${plain}#${count}`;
    names.add(name);
    const origin = { kind: "other", description } as const;
    const made = { madeBy: "Nest", roles: ["made by Nest"], facts: { nestParameters: [] } };
    beans.push(newBean(model, { name, origin, at: declaration.at, type: selfType(declaration), ...made, ...rest }));
  };

  const own = beans.flatMap(({ origin, exact }) => (origin.kind === "class" && types.get(exact!.key)) || []);
  const isNests = (type: TypeDeclaration): boolean =>
    modules.constructed.has(type.key) || modules.tokens.has(type.key) || !!nestStereotypeOf(model, type);
  // The scans have had their say already.
  const quiet = { ...linker, report: () => {} };
  const found = own.flatMap(scanRequestsOf).flatMap((request) => componentScan(quiet, root, request, isNests));
  for (const type of new Set(found)) {
    if (own.includes(type)) continue;
    const stereotype = nestStereotypeOf(model, type)?.name;
    add(type, stereotype ? `Nest's @${stereotype} class` : "Nest's provider", {
      exact: selfType(type),
      annotations: type.annotations,
      scope: "singleton",
      autowireCandidate: stereotype !== "Controller",
    });
  }
  for (const [type, { at }] of wantedTokens(linker, visibleBeans(draft), modules))
    add(type, "provided by a module of Nest", { at: type.origin === "project" ? type.at : at, bare: true });
}
