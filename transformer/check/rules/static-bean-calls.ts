import * as messages from "../../messages/wiring.js";
import { methodsOf } from "../../model/inherited.js";
import { useOf } from "../../model/values.js";
import type { Rule } from "../rule.js";

/** A static method belongs to no context, so a call of one cannot be answered with the shared bean. */
export const staticBeanCalls: Rule = ({ types }, { beans }) =>
  beans.flatMap(({ origin }) => {
    if (origin.kind !== "method" || !origin.method.body?.ownCalls?.length) return [];
    const { at, body } = origin.method;
    return methodsOf(types, origin.holder)
      .filter(({ member }) => member.static && body.ownCalls!.includes(member.name) && useOf(member, "Bean"))
      .map(({ member }) => messages.staticBeanCall({ at, name: member.name }));
  });
