// Reads Nest's decorators.
import type { AnnotationUse, TypeDeclaration, Value } from "../../model/declarations.js";
import type { Model } from "../../model/model.js";
import type { TypeIndex } from "../../model/type-index.js";
import type { TypeKey } from "../../model/types.js";
import { itemsOf, option, partsOf, referencesOf, type Annotated } from "../../model/values.js";

const STEREOTYPES = ["Injectable", "Controller", "Resolver", "WebSocketGateway", "Catch"];

export const isFromNest = (types: TypeIndex, { key }: AnnotationUse): boolean =>
  !!types.get(key)?.module?.startsWith("@nestjs/");

/** The use of one of Nest's decorators with these names. */
export function nestUse({ types }: Model, { annotations }: Annotated, ...names: string[]): AnnotationUse | undefined {
  return annotations.find((use) => names.includes(use.name) && isFromNest(types, use));
}

export const nestStereotypeOf = (model: Model, type: TypeDeclaration): AnnotationUse | undefined =>
  nestUse(model, type, ...STEREOTYPES);

/** `@Inject`, or one of the many decorators that stand for it, such as `@InjectRepository`. */
export const tokenDecoratorOf = ({ annotations }: Annotated): AnnotationUse | undefined =>
  annotations.find(({ origin, name }) => origin === "foreign" && name.startsWith("Inject"));

/** What the project's `@Module` decorators list, as far as the build can read them. */
export interface Modules {
  /** The classes that Nest constructs, each with a module that lists it. */
  readonly constructed: ReadonlyMap<TypeKey, TypeDeclaration>;
  /** The classes that are the tokens of providers. */
  readonly tokens: ReadonlySet<TypeKey>;
}

export function modulesOf(model: Model, isRead: (file: string) => boolean): Modules {
  const constructed = new Map<TypeKey, TypeDeclaration>();
  const tokens = new Set<TypeKey>();
  for (const key of model.files.flatMap(({ path, classes }) => (isRead(path) ? classes : []))) {
    const module = model.types.get(key);
    const metadata = module && nestUse(model, module, "Module")?.args[0];
    if (!metadata) continue;
    const listed = ["providers", "controllers"].flatMap((name) => itemsOf(option(metadata, name)));
    const under = (name: string): Value[] => listed.flatMap(partsOf).flatMap((part) => option(part, name) ?? []);
    for (const each of referencesOf(...listed, ...under("useClass"))) constructed.set(each, module);
    for (const each of referencesOf(...listed, ...under("provide"))) tokens.add(each);
  }
  return { constructed, tokens };
}
