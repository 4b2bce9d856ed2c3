// Where the scan meets settings.
import type TS from "typescript";
import type { AnnotationUse, Slot } from "../model/declarations.js";
import { useOf } from "../model/values.js";
import { hasDecorator, typeLevelAnnotations } from "./annotations.js";
import type { Scanner } from "./scanner.js";
import { declaredShape } from "./shapes.js";

/** `Configured<>` on a field needs no decorator beside it. */
export function configuredField(scanner: Scanner, node: TS.Node): AnnotationUse[] {
  const { ts } = scanner;
  if (!ts.isPropertyDeclaration(node) || !node.type || node.getSourceFile().isDeclarationFile) return [];
  const members = ts.isUnionTypeNode(node.type) ? node.type.types : [node.type];
  return members
    .filter(ts.isTypeReferenceNode)
    .flatMap((type) => typeLevelAnnotations(scanner, type).filter(({ name }) => name === "Value"));
}

/** The shape of a slot that has `@Value`, itself or on its method. */
export function settingOf(
  scanner: Scanner,
  node: TS.Node,
  annotations: readonly AnnotationUse[],
): Pick<Slot, "setting"> {
  const { ts, checker } = scanner;
  const isOnMethod = (): boolean => ts.isMethodDeclaration(node.parent) && hasDecorator(scanner, node.parent, "Value");
  const isSetting = useOf({ annotations }, "Value") || isOnMethod();
  return isSetting ? { setting: declaredShape(scanner, checker.getTypeAtLocation(node)) } : {};
}
