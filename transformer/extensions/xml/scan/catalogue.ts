// The classes that bean files can name: the project's, its libraries', any package's, and the globals.
import type TS from "typescript";
import {
  ANY,
  type ClassDescription,
  type MembersDescription,
  type TypeDescription,
} from "../../../../runtime/xml/descriptions.js";
import { counterpartOf, ownNameOf } from "../../../../runtime/xml/spring-names.js";
import { didYouMean } from "../../../../runtime/xml/suggestion.js";
import { groupBy } from "../../../model/group-by.js";
import { once, oncePer } from "../../../once.js";
import type { ClassCatalogue } from "../bean-files.js";
import { isCompiled, type TypeDeclaration } from "../../../model/declarations.js";
import { fits } from "../../../model/fits.js";
import { fullName, keyOf, selfType, type TypeIndex } from "../../../model/type-index.js";
import { typeNamed, type TypeKey, type TypeRef } from "../../../model/types.js";
import { declareMentioned } from "../../../scan/declarations.js";
import { keyOfSymbol } from "../../../scan/identity.js";
import { withoutExtension } from "../../../scan/layout.js";
import type { Scanner } from "../../../scan/scanner.js";
import { describeMembers, describeParameters } from "./describe-members.js";
import { describeType, type Origins } from "./describe-type.js";
import { exportOf, packageModule, type PackageModule } from "./packages.js";

type Problem = { readonly problem: readonly (string | undefined)[] };

/** The name that bean files give a class. */
function nameOf(declaration: TypeDeclaration): string {
  const { source } = declaration;
  if (source?.kind !== "package") return fullName(declaration);
  return ownNameOf(`${source.specifier}#${source.path.join(".")}`);
}

export function classCatalogue(main: Scanner, types: TypeIndex): ClassCatalogue {
  const { ts } = main;
  const origins: Origins = new Map();
  const scanners = new Set([main]);
  const modules = oncePer((specifier: string): PackageModule | undefined => packageModule(main, specifier));
  const settle = (): void => {
    for (const scanner of scanners) if (scanner.undeclared.length > 0) declareMentioned(scanner);
  };
  const holderOf = (key: TypeKey): Scanner | undefined => [...scanners].find(({ symbols }) => symbols.has(key));
  const declare = (key: TypeKey): TypeDeclaration => {
    const scanner = holderOf(key);
    if (scanner && !scanner.wantMembers.has(key)) {
      scanner.wantMembers.add(key);
      declareMentioned(scanner);
    }
    return types.get(key)!;
  };

  const ownTypes = once(() => groupBy(types.all(), (type) => (isCompiled(type) ? [fullName(type)] : [])));

  function inPackage(specifier: string, name: string): TypeDeclaration | Problem {
    const module = modules(specifier);
    if (!module) return { problem: [`The package '${specifier}' is not installed, or has no type declarations.`] };
    const found = exportOf(module, name.split("."));
    if ("known" in found) return { problem: [`'${specifier}' exports no ${name}.`, didYouMean(name, found.known)] };
    scanners.add(module.scanner);
    const key = keyOfSymbol(module.scanner, found.symbol);
    if (!main.imported.has(key)) main.imported.set(key, { kind: "package", specifier, path: found.path });
    module.scanner.wantMembers.delete(key);
    return declare(key);
  }

  /** A library's types come from its metadata, so the checker has not seen them until one is asked for. */
  function reach(key: TypeKey): Scanner | undefined {
    const source = types.get(key)?.source;
    if (!holderOf(key) && source?.kind === "package") inPackage(source.specifier, source.path.join("."));
    return holderOf(key);
  }

  function inFile(file: string, name: string): TypeDeclaration | Problem {
    const wanted = main.layout.relative(`${main.layout.sourceRoot}/${withoutExtension(file)}`);
    const found = [...ownTypes().values()]
      .flat()
      .find((type) => type.name === name && withoutExtension(type.at.file) === wanted);
    return found ?? { problem: [`There is no ${name} in ${file}, from the source root.`] };
  }

  const declarationNamed = oncePer((written: string): TypeDeclaration | Problem => {
    // The project's own class of that name comes before Weftly's counterpart of Spring's.
    const name = written.startsWith("org.springframework.") && !ownTypes().has(written) ? ownNameOf(written) : written;
    const [, module, exported] = /^(.+)#([^#]+)$/.exec(name) ?? [];
    if (module) return module.startsWith(".") ? inFile(module, exported!) : inPackage(module, exported!);
    const all = ownTypes().get(name) ?? [];
    const reachable = all.filter(({ source }) => source);
    const [first, second] = reachable.length > 0 ? reachable : all;
    if (second) {
      const file = withoutExtension(first!.at.file.slice(main.layout.relative(main.layout.sourceRoot).length)).replace(
        /^\/?/,
        "./",
      );
      return {
        problem: [
          `${name} is in both ${first!.at.file} and ${second.at.file}.`,
          `Name the file: ${file}#${first!.name}.`,
        ],
      };
    }
    if (first) return first;
    const global = name.includes(".")
      ? undefined
      : main.checker.resolveName(name, undefined, ts.SymbolFlags.Type, false);
    if (global?.declarations) return declare(keyOfSymbol(main, global));
    const names = [...ownTypes().keys()];
    const elsewhere = names.find((each) => each.split(".").at(-1) === name.split(".").at(-1));
    const rule = "A class goes by its folders below the source root (shop.orders.Order), or its package (pg#Pool).";
    return {
      problem: [
        `There is no class ${name}.`,
        elsewhere ? `Did you mean '${elsewhere}'?` : (counterpartOf(name) ?? didYouMean(name, names) ?? rule),
      ],
    };
  });

  const describeClass = oncePer((key: TypeKey): ClassDescription | undefined => {
    const scanner = reach(key);
    const declaration = declare(key);
    if (!scanner || declaration.kind !== "class") return undefined;
    const symbol = scanner.symbols.get(key)!;
    const value = scanner.checker.getTypeOfSymbol(symbol);
    const isPublic = ({ declaration: node }: TS.Signature): boolean =>
      !node || !(ts.getCombinedModifierFlags(node as TS.Declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier);
    const statics = describeMembers(origins, scanner, value);
    return {
      key,
      name: nameOf(declaration),
      instance: describeType(origins, scanner, scanner.checker.getDeclaredTypeOfSymbol(symbol)),
      ...(declaration.abstract && { abstract: true }),
      constructors: value
        .getConstructSignatures()
        .filter(isPublic)
        .map((each) => describeParameters(origins, scanner, each)),
      statics: { fields: statics.fields, methods: statics.methods.filter(({ hidden }) => !hidden) },
    };
  });

  const convertedKeys = once(() => {
    const converters = [...types.all()].filter(
      ({ kind, key }) => kind === "class" && types.isSubtype(key, "weftly#Converter"),
    );
    const declared = converters.flatMap((type) =>
      types.ancestors(selfType(type)).filter(({ key }) => key === "weftly#Converter"),
    );
    return new Set(declared.flatMap(({ args }) => args.map(keyOf)));
  });

  const members = oncePer((key: TypeKey): MembersDescription | undefined => {
    const origin = origins.get(key);
    if (!origin) return undefined;
    const described = describeMembers(origins, origin.scanner, origin.type);
    settle();
    const isFactory = origin.ref.kind === "named" && types.isSubtype(origin.ref.key, "weftly#FactoryBean");
    if (!isFactory) return convertedKeys().has(key) ? { ...described, converted: true } : described;
    const declared = types.ancestors(origin.ref).find(({ key }) => key === "weftly#FactoryBean")!.args[0];
    return { ...described, product: declared ? describe(declared) : ANY };
  });

  function describe(ref: TypeRef): TypeDescription {
    const known = origins.get(keyOf(ref));
    if (known) return describeType(origins, known.scanner, known.type, ref);
    const { checker } = main;
    if (ref.kind === "array")
      return { kind: "list", key: keyOf(ref), text: types.text(ref), element: describe(ref.element) };
    if (ref.kind === "primitive") {
      const type = { string: checker.getStringType, number: checker.getNumberType, boolean: checker.getBooleanType }[
        ref.name as string
      ];
      return type ? describeType(origins, main, type()) : ANY;
    }
    const scanner = ref.kind === "named" ? reach(ref.key) : undefined;
    const symbol = ref.kind === "named" && scanner?.symbols.get(ref.key);
    return symbol ? describeType(origins, scanner!, scanner!.checker.getDeclaredTypeOfSymbol(symbol), ref) : ANY;
  }

  function refOf(type: TypeDescription): TypeRef {
    if (type.kind === "all") return { kind: "intersection", members: type.members.map(refOf) };
    settle();
    const ref = origins.get(type.key)?.ref;
    if (ref?.kind === "named") declare(ref.key);
    if (ref) return ref;
    // The type of a `util:` bean is made up from its items, and need not be written anywhere.
    if (type.kind === "list") return { kind: "array", element: refOf(type.element) };
    const args = "element" in type ? [...("keys" in type ? [type.keys] : []), type.element].map(refOf) : undefined;
    if (args) return { kind: "named", key: type.key.replace(/<.*/, ""), args };
    return {
      kind: "primitive",
      name: type.kind === "scalar" && type.shape === type.key ? (type.key as "string") : "any",
    };
  }

  return {
    declarationNamed,
    describeClass,
    describe,
    refOf,
    typeNamed(name) {
      const found = declarationNamed(name);
      return "problem" in found ? undefined : describe(selfType(found));
    },
    members: (type) => (type.kind === "any" || type.kind === "union" ? undefined : members(type.key)),
    fits(have, wanted) {
      settle();
      const from = origins.get(have.key)?.ref;
      return !!from && fits(types, from, origins.get(wanted.key)?.ref ?? typeNamed(wanted.key));
    },
    find(name) {
      const found = declarationNamed(name);
      if ("problem" in found) return found;
      if (found.kind !== "class")
        return {
          problem: [`${name} is ${found.kind === "alias" ? "a type alias" : `an ${found.kind}`}, not a class.`],
        };
      const described = found.source && describeClass(found.key);
      if (described) return described;
      const fix = found.module
        ? `Name its package: ${found.module}#${found.name}.`
        : "Declare it at the top level of its file.";
      return { problem: [`The application cannot import ${name}.`, fix] };
    },
  };
}
