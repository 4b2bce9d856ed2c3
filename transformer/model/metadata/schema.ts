// Format 1 of a library's metadata. Each line gives a field of the model, then the name under which it is stored.
//
// The stored names and values are in published libraries, so they never change, whatever the model calls them.
// A new field of the model does not compile until it has a line here. Make it `optional`, and let its absence mean what
// libraries without it did. If only the project's own build needs it, mark it `NOT_STORED`.
import type {
  AnnotationUse,
  Body,
  ClassSource,
  Field,
  Members,
  Method,
  Parameter,
  PropertyType,
  Slot,
  SuperUse,
  TypeDeclaration,
  Value,
} from "../declarations.js";
import type { LibraryModule, Supplement } from "../library.js";
import type { Call } from "../model.js";
import type { DeclaredShape, SettingsMember, SettingsMembers, Unbindable } from "../settings.js";
import type { NamedType, TypeRef } from "../types.js";
import {
  byKind,
  flag,
  later,
  list,
  NOT_STORED,
  number,
  oneOf,
  optional,
  pair,
  place,
  record,
  text,
  verbatim,
  type Codec,
  type Fields,
} from "./codecs.js";

const texts = list(text);
const type: Codec<TypeRef> = later(() => anyType);
const value: Codec<Value> = later(() => anyValue);

const named: Fields<Omit<NamedType, "kind">> = {
  key: ["key", text],
  args: ["args", list(type)],
  member: ["member", optional(text)],
  raw: ["raw", optional(flag)],
  outer: ["outer", optional(list(pair(text, type)))],
};

const namedType = byKind<NamedType>({ named });

const primitiveName = oneOf(
  "string",
  "number",
  "boolean",
  "bigint",
  "symbol",
  "object",
  "void",
  "undefined",
  "null",
  "never",
  "any",
  "unknown",
);

const anyType = byKind<TypeRef>({
  named,
  primitive: { name: ["name", primitiveName], literal: ["literal", optional(text)] },
  array: { element: ["element", type] },
  union: { members: ["members", list(type)] },
  intersection: { members: ["members", list(type)] },
  parameter: { name: ["name", text], constraint: ["constraint", optional(type)] },
  anonymous: {
    callable: ["callable", flag],
    constructible: ["constructible", optional(flag)],
    text: ["text", text],
    digest: ["digest", optional(text)],
    origin: ["origin", optional(text)],
    form: ["form", optional(text)],
    parts: ["parts", optional(list(type))],
  },
});

const anyValue = byKind<Value>({
  constant: { value: ["value", verbatim()], text: ["text", optional(place)] },
  array: { items: ["items", list(value)] },
  object: { entries: ["entries", list(pair(text, value))] },
  regex: { source: ["source", text], flags: ["flags", text] },
  reference: { key: ["key", text] },
  dynamic: { text: ["text", text] },
});

const anyUse: Codec<AnnotationUse> = record<AnnotationUse>({
  key: ["key", text],
  name: ["name", text],
  origin: ["origin", oneOf("weftly", "user", "foreign")],
  args: ["args", list(value)],
  at: ["at", place],
  via: ["via", optional(record({ name: ["name", text], path: ["path", list(number)] }))],
  thunk: ["thunk", optional(record({ owner: ["owner", text], symbol: ["symbol", text] }))],
  annotates: [
    "annotates",
    optional({
      write: (uses, writer) => annotations.write(uses, writer),
      read: (json, reader) => annotations.read(json, reader),
    }),
  ],
});

const annotations: Codec<readonly AnnotationUse[]> = list<AnnotationUse>({
  write: anyUse.write,
  read(json, reader) {
    const use = anyUse.read(json, reader);
    if (use.origin === "weftly") reader.meetDecorator(use.name);
    return use;
  },
});

const unbindable = record<Unbindable>({ path: ["path", text], type: ["type", text] });

/** Both members of the union `DeclaredShape` in one object. */
interface ShapeOrProblem {
  readonly shape?: DeclaredShape["shape"];
  readonly opaque?: Extract<DeclaredShape, { opaque?: unknown }>["opaque"];
  readonly problem?: Unbindable;
}

const shapeOrProblem: Fields<ShapeOrProblem> = {
  // Tables hold shapes too, so the table format fixes their form.
  shape: ["shape", verbatim()],
  opaque: ["opaque", optional(list(pair(text, unbindable)))],
  problem: ["problem", optional(unbindable)],
};

const declaredShape = record(shapeOrProblem) as Codec<DeclaredShape>;

const settingsMember = record<Omit<SettingsMember, keyof ShapeOrProblem> & ShapeOrProblem>({
  name: ["name", text],
  ...shapeOrProblem,
  absent: ["absent", optional(oneOf("default", "undefined", "null"))],
  own: ["own", optional(flag)],
  at: ["at", place],
}) as Codec<SettingsMember>;

const settings = record<SettingsMembers>({
  args: ["args", list(settingsMember)],
  fields: ["fields", list(settingsMember)],
});

const properties = list(
  record<PropertyType>({ name: ["name", text], type: ["type", type], optional: ["optional", flag] }),
);

const slot: Fields<Slot> = {
  name: ["name", text],
  type: ["type", type],
  optional: ["optional", flag],
  annotations: ["annotations", annotations],
  setting: ["setting", optional(declaredShape)],
  at: ["at", place],
};

const parameters = list(
  record<Parameter>({
    ...slot,
    rest: ["rest", flag],
    annotationType: ["annotationType", optional(text)],
    properties: ["properties", optional(properties)],
    targetMembers: ["targetMembers", optional(texts)],
    destructured: ["destructured", optional(properties)],
  }),
);

const visibility = oneOf("public", "protected", "private");

const field = record<Field>({
  ...slot,
  kind: ["kind", oneOf("field", "setter")],
  static: ["static", flag],
  readonly: ["readonly", flag],
  visibility: ["visibility", visibility],
  value: ["value", optional(value)],
  asyncFunctionOf: ["asyncFunctionOf", optional(texts)],
});

const body = record<Body>({
  variadic: ["variadic", flag],
  inferred: ["inferred", flag],
  ownClass: ["ownClass", optional(text)],
  stacks: ["stacks", optional(flag)],
  offers: ["offers", optional(texts)],
  ownCalls: ["ownCalls", optional(texts)],
  sureCalls: ["sureCalls", optional(texts)],
  constructs: ["constructs", optional(namedType)],
  passesOn: ["passesOn", optional(texts)],
  mayConstruct: ["mayConstruct", optional(texts)],
  delegates: ["delegates", optional(flag)],
  spelled: ["spelled", optional(type)],
  constant: ["constant", optional(value)],
  copies: ["copies", optional(oneOf("single", "per-arity"))],
  dropsResult: ["dropsResult", optional(oneOf("plainly", "on-some-path"))],
  detachable: ["detachable", optional(flag)],
  prepared: ["prepared", optional(flag)],
  keepsPromise: ["keepsPromise", optional(flag)],
  onlyObserves: ["onlyObserves", optional(flag)],
});

const method = record<Method>({
  name: ["name", text],
  form: ["form", oneOf("method", "field")],
  visibility: ["visibility", visibility],
  static: ["static", flag],
  abstract: ["abstract", flag],
  async: ["async", flag],
  parameters: ["parameters", parameters],
  returns: ["returns", type],
  result: ["result", oneOf("sync", "promise", "maybe", "generator", "async-generator")],
  overloaded: NOT_STORED,
  syncOverload: ["syncOverload", optional(flag)],
  ownPromise: ["ownPromise", optional(flag)],
  annotations: ["annotations", annotations],
  settings: ["settings", optional(settings)],
  at: ["at", place],
  shape: ["shape", optional(namedType)],
  body: ["body", optional(body)],
  // Tables hold these too, so the table format fixes their form.
  described: ["described", verbatim()],
});

const superUse = record<SuperUse>({ name: ["name", text], from: ["from", text], at: ["at", place] });

const members = record<Members>({
  superUses: ["superUses", optional(list(superUse))],
  getters: ["getters", optional(texts)],
  bindsMethods: ["bindsMethods", optional(flag)],
  constructorParameters: ["constructorParameters", optional(parameters)],
  fields: ["fields", list(field)],
  methods: ["methods", list(method)],
});

const classSource = byKind<ClassSource>({
  project: { file: ["file", text], exported: ["exported", text], local: ["local", text] },
  package: { specifier: ["specifier", text], path: ["path", texts] },
  listed: { specifier: ["specifier", text], list: ["list", text] },
  global: { name: ["name", text] },
});

const variance = oneOf("covariant", "contravariant", "invariant");

const typeParameter = record<TypeDeclaration["typeParameters"][number]>({
  name: ["name", text],
  variance: ["variance", variance],
});

const declaration = record<TypeDeclaration>({
  key: ["key", text],
  name: ["name", text],
  kind: ["kind", oneOf("class", "interface", "enum", "alias", "annotation")],
  folders: ["folders", texts],
  module: ["module", optional(text)],
  origin: ["origin", oneOf("project", "library", "package", "global")],
  abstract: ["abstract", flag],
  typeParameters: ["typeParameters", list(typeParameter)],
  extends: ["extends", list(namedType)],
  hasUnknownBase: NOT_STORED,
  mayExtend: ["mayExtend", optional(list(list(namedType)))],
  implements: ["implements", list(namedType)],
  target: ["target", optional(type)],
  inferredAs: ["inferredAs", optional(namedType)],
  callable: ["callable", optional(flag)],
  copy: NOT_STORED,
  restates: ["restates", optional(namedType)],
  narrows: ["narrows", optional(namedType)],
  annotations: ["annotations", annotations],
  attributes: ["attributes", optional(record({ type: ["type", type], properties: ["properties", properties] }))],
  isLookedUp: ["isLookedUp", optional(flag)],
  source: ["source", optional(classSource)],
  at: ["at", place],
  members: ["members", optional(members)],
  settings: ["settings", optional(settings)],
});

/** An offset means nothing to another build, and would change the declaration file at every edit. */
const offset: Codec<number> = { write: () => 0, read: () => 0 };

const call = record<Call>({
  name: ["name", text],
  receiver: ["receiver", optional(text)],
  typeArguments: ["typeArguments", list(type)],
  args: ["args", list(record({ value: ["value", value], type: ["type", type], at: ["at", place] }))],
  at: ["at", place],
  site: ["site", optional(text)],
  mark: ["mark", optional(text)],
  end: ["end", offset],
  onLoad: ["onLoad", flag],
  inTry: ["inTry", optional(flag)],
  factory: [
    "factory",
    optional(record({ parameters: ["parameters", parameters], returns: ["returns", type], async: ["async", flag] })),
  ],
  within: ["within", optional(text)],
  root: ["root", optional(text)],
  declares: NOT_STORED,
});

const supplement = record<Supplement>({
  key: ["key", text],
  async: ["async", optional(texts)],
  methods: ["methods", optional(list(method))],
  superUses: ["superUses", optional(list(superUse))],
  bindsMethods: ["bindsMethods", optional(flag)],
  variances: ["variances", optional(list(variance))],
});

export const libraryModule = record<LibraryModule>({
  format: ["format", number],
  weftly: ["weftly", text],
  id: ["id", text],
  file: ["file", text],
  outDir: ["outDir", optional(text)],
  folders: ["folders", texts],
  classes: ["classes", texts],
  exports: ["exports", list(pair(text, text))],
  listed: ["listed", optional(texts)],
  calls: ["calls", list(call)],
  needs: ["needs", texts],
  types: ["types", list(declaration)],
  supplements: ["supplements", optional(list(supplement))],
});
