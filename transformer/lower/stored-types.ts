// Which of a library's types its metadata must hold. An application reads any other from the declaration files.
import type { Method, TypeDeclaration } from "../model/declarations.js";
import { classesIn } from "../model/described.js";
import type { Supplement } from "../model/library.js";
import type { Model } from "../model/model.js";
import type { TypeKey } from "../model/types.js";
import { some } from "./code.js";
import type { Publication } from "./published.js";

/** Every key in a piece of the model, at any depth. */
export function keysIn(data: unknown, found = new Set<TypeKey>()): Set<TypeKey> {
  if (typeof data !== "object" || !data) return found;
  if ("key" in data && typeof data.key === "string") found.add(data.key);
  for (const key of classesIn(...Object.values((data as Partial<Method>).described ?? {}))) found.add(key);
  for (const inner of Object.values(data)) keysIn(inner, found);
  return found;
}

function isAnnotated({ kind, annotations, members }: TypeDeclaration): boolean {
  const { constructorParameters = [], fields = [], methods = [] } = members ?? {};
  const parts = [...constructorParameters, ...fields, ...methods, ...methods.flatMap(({ parameters }) => parameters)];
  return kind === "annotation" || annotations.length > 0 || parts.some((part) => part.annotations.length > 0);
}

/** Whether a declaration file says less of a method than an application needs, apart from `async`. */
function outrunsDeclaration({ name, visibility, overloaded, body }: Method): boolean {
  // Without an annotation, a `#private` method is no join point.
  if (name.startsWith("#")) return false;
  return (
    visibility === "private" || !!(overloaded || body?.keepsPromise || body?.constant || body?.offers || body?.ownCalls)
  );
}

/** What an application must add to its own reading of a type that the metadata does not hold, if anything. */
export function supplementOf({ key, kind, members, typeParameters }: TypeDeclaration): Supplement | undefined {
  if (kind !== "class") return undefined;
  const { methods = [], superUses, bindsMethods } = members ?? {};
  const facts = {
    async: some(
      methods
        .filter((method) => method.async && !method.static && method.visibility !== "private")
        .map(({ name }) => name),
    ),
    methods: some(methods.filter(outrunsDeclaration)),
    superUses,
    bindsMethods,
    variances: some(typeParameters.map(({ variance }) => variance)),
  };
  return Object.values(facts).some(Boolean) ? { key, ...facts } : undefined;
}

/** The project's types that have annotations or that no declaration file can name, and all that those mention. */
export function storedKeys({ types, files }: Model, publication: Publication): ReadonlySet<TypeKey> {
  const own = [...types.all()].filter(({ origin }) => origin === "project");
  // A class inside a function, as a mixin's is, has no name in a declaration file, nor among a subclass's bases.
  const isLocal = ({ kind, origin, source }: TypeDeclaration): boolean =>
    kind === "class" && !source && origin !== "package";
  const hasLocalBase = (type: TypeDeclaration): boolean =>
    !!type.mayExtend || type.extends.some(({ key }) => isLocal(types.get(key) ?? type));
  const roots = [
    ...publication.classes,
    ...own.filter((type) => isAnnotated(type) || isLocal(type) || hasLocalBase(type)),
  ];
  const keys = keysIn([
    roots.map(({ key }) => ({ key })),
    files.flatMap(({ library, calls }) => (library ? [] : calls)),
    own.map((type) => supplementOf(type)?.methods),
  ]);
  // A set's iterator also visits what is added on the way.
  for (const key of keys) if (types.get(key)?.origin === "project") keysIn(types.get(key), keys);
  return keys;
}
