// The annotations of the user's own that a running program can find on a bean.
import { methodOf } from "../../graph/beans.js";
import type { Bean } from "../../graph/graph.js";
import { partsOfType } from "../../graph/possible-classes.js";
import type { AnnotationUse, Method, TypeDeclaration } from "../../model/declarations.js";
import { groupBy } from "../../model/group-by.js";
import { baseFirst, methodsOf, type Inherited } from "../../model/inherited.js";
import type { TypeIndex } from "../../model/type-index.js";
import type { NamedType } from "../../model/types.js";
import type { Annotated } from "../../model/values.js";

export interface MethodUses {
  readonly method: Method;
  /** The class that holds the body which runs. */
  readonly declaration: TypeDeclaration;
  readonly uses: readonly AnnotationUse[];
}

export interface BeanAnnotations {
  /** The class through which a table reaches the attributes in a mixin, which has no name of its own. */
  readonly type: NamedType | undefined;
  readonly onClass: readonly AnnotationUse[];
  readonly methods: readonly MethodUses[];
}

/** For each annotation, the uses of the first holder that has it. Those written out hide the parts of composed ones. */
function nearestUses(holders: readonly Annotated[]): AnnotationUse[] {
  const found: AnnotationUse[] = [];
  for (const { annotations } of holders) {
    const added = annotations.filter(({ origin, key }) => origin === "user" && !found.some((use) => use.key === key));
    found.push(...added.filter((use) => !use.via || !added.some(({ key, via }) => key === use.key && !via)));
  }
  return found;
}

/** As in Spring, an override keeps the annotations of what it overrides, until it has one of the same kind. */
export function annotatedMethodsOf(types: TypeIndex, type: NamedType): MethodUses[] {
  const methods = methodsOf(types, type).filter(({ member }) => !member.static && !member.name.startsWith("#"));
  const byName = groupBy(methods, ({ member }) => [member.name]);
  const annotated = [...byName.values()].flatMap((all) => {
    const uses = nearestUses(all.map(({ member }) => member));
    return uses.length > 0 ? { ...all[0]!, uses } : [];
  });
  const depthOf = ({ declaration }: Inherited<Method>): number =>
    types.superclasses(type).findIndex(({ key }) => key === declaration.key);
  return baseFirst(annotated.sort((a, b) => depthOf(a) - depthOf(b))).map(({ member, declaration, uses }) => ({
    method: member,
    declaration,
    uses,
  }));
}

/** The types that the object under a bean's name is known to have. For a `FactoryBean`, that is the product. */
export function knownTypesOf(types: TypeIndex, bean: Bean): { parts: NamedType[]; isExact: boolean } {
  const exact = bean.product ? methodOf(types, bean, "getObject")?.body?.constructs : bean.exact;
  return { parts: exact ? [exact] : partsOfType(types, bean.product ?? bean.type), isExact: !!exact };
}

export function annotatedOf(types: TypeIndex, bean: Bean): BeanAnnotations | undefined {
  // Another bean under a second name would give each of its methods twice.
  if (bean.bare) return undefined;
  const { parts } = knownTypesOf(types, bean);
  const classes = parts.flatMap((type) => types.lineage(type));
  const onClass = nearestUses([bean, ...classes]);
  const methods = parts.flatMap((type) => annotatedMethodsOf(types, type));
  return onClass.length + methods.length > 0 ? { type: parts[0], onClass, methods } : undefined;
}
