// Types without a name, taken apart. Their printed text would not tell two `Event`s apart, nor hold a type parameter.
import type TS from "typescript";

/** Whether a type is written inside the type arguments of something other than a promise. */
export function isArgument(ts: typeof TS, node: TS.Node): boolean {
  const { parent } = node;
  if (ts.isExpressionWithTypeArguments(parent)) return true;
  if (ts.isTypeReferenceNode(parent) && parent.typeName.getText() !== "Promise") return true;
  return (ts.isTypeNode(parent) || ts.isPropertySignature(parent) || ts.isParameter(parent)) && isArgument(ts, parent);
}

/** A tuple, a function type or an object type of plain properties, as its syntax and the types in that. */
export function syntaxOf(ts: typeof TS, node: TS.TypeNode): { form: string; parts: TS.TypeNode[] } | undefined {
  type Part = { readonly type?: TS.TypeNode; readonly questionToken?: TS.Node; readonly dotDotDotToken?: TS.Node };
  const slot = (part: Part): string => `${part.dotDotDotToken ? "..." : ""}_${part.questionToken ? "?" : ""}`;
  const made = (form: string, parts: readonly Part[]): ReturnType<typeof syntaxOf> =>
    parts.every(({ type }) => type) ? { form, parts: parts.map(({ type }) => type!) } : undefined;

  if (ts.isTupleTypeNode(node)) {
    if (node.elements.some((each) => ts.isOptionalTypeNode(each) || ts.isRestTypeNode(each))) return undefined;
    const parts = node.elements.map((each): Part => (ts.isNamedTupleMember(each) ? each : { type: each }));
    return made(`[${parts.map(slot).join()}]`, parts);
  }
  if (ts.isFunctionTypeNode(node) && !node.typeParameters)
    return made(`(${node.parameters.map(slot).join()})=>_`, [...node.parameters, { type: node.type }]);
  const all: readonly TS.TypeElement[] | undefined = ts.isTypeLiteralNode(node) ? node.members : undefined;
  if (!all?.every(ts.isPropertySignature)) return undefined;
  const nameOf = ({ name }: TS.PropertySignature): string => ("text" in name ? name.text : name.getText());
  const members = all.toSorted((a, b) => (nameOf(a) < nameOf(b) ? -1 : 1));
  return made(`{${members.map((member) => `${nameOf(member)}:${slot(member)}`).join()}}`, members);
}
