import { call, classCode, symbolCode, valueCode, type Code } from "../../lower/code.js";
import type { Lowerings } from "../../lower/lowerings.js";
import type { AnnotationUse } from "../../model/declarations.js";
import { fullName, type TypeIndex } from "../../model/type-index.js";
import type { BeanAnnotations } from "./annotated.js";

function annotatedCode(types: TypeIndex, { type, onClass, methods }: BeanAnnotations): Code {
  const useCode = ({ key, args, thunk }: AnnotationUse): Code[] => {
    if (!thunk) return [[key, ...args.slice(0, 1).map(valueCode)]];
    const holder = [thunk.owner, type?.key].find((each) => each && types.get(each)?.source);
    return holder ? [[key, classCode(holder), symbolCode(thunk.symbol)]] : [];
  };
  const rows = methods.map(({ method, declaration, uses }) => ({
    signature: [method.name, declaration.name, fullName(declaration), method.parameters.map(({ name }) => name)],
    async: (method.result === "promise" && !method.ownPromise) || undefined,
    uses: uses.flatMap(useCode),
  }));
  return call("annotated", onClass.flatMap(useCode), rows);
}

export const lowerings: Lowerings = {
  supplies: { "injection-point": ({ optional }) => call("injectionPoint", ...(optional ? [true] : [])) },
  row: ({ facts }, { model }) => facts.annotated && { annotated: annotatedCode(model.types, facts.annotated) },
};
