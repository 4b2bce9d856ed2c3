// The bean that older files declare in place of <aop:aspectj-autoproxy>.
import type { BeanEntry, Declaration, ValueEntry } from "../entries.js";
import type { BeanFilePlace } from "../problem.js";
import type { XmlElement } from "./elements.js";

const CREATOR = "org.springframework.aop.aspectj.annotation.AnnotationAwareAspectJAutoProxyCreator";

function aopElement(
  name: string,
  at: BeanFilePlace,
  values: Record<string, string>,
  children: XmlElement[] = [],
): XmlElement {
  return {
    namespace: "http://www.springframework.org/schema/aop",
    name,
    qualifiedName: `aop:${name}`,
    attributes: Object.entries(values).map(([name, text]) => ({
      namespace: "",
      name,
      qualifiedName: name,
      text,
      at,
      textAt: at,
    })),
    children,
    text: "",
    at,
    getAttribute: (name) => values[name],
  };
}

function textsOf(value: ValueEntry | undefined): (ValueEntry & { kind: "text" })[] {
  if (value && "items" in value) return value.items.flatMap(textsOf);
  return value?.kind === "text" ? [value] : [];
}

/**
 * What such a creator comes to, if the bean is one. It stays a bean, which applies advisor beans as a
 * `DefaultAdvisorAutoProxyCreator` does. What it says about `@Aspect` beans, which are woven, becomes the element.
 */
export function declarationsOfCreator(bean: BeanEntry): Declaration[] | undefined {
  if (bean.class?.text !== CREATOR) return undefined;
  const { at, properties = [] } = bean;
  const texts = (name: string): (ValueEntry & { kind: "text" })[] =>
    textsOf(properties.find((each) => each.name.text === name)?.value);
  const includes = texts("includePatterns").map(({ text, at }) => aopElement("include", at, { name: text }));
  const exposes = texts("exposeProxy").some(({ text }) => text.trim() === "true");
  const element = aopElement("aspectj-autoproxy", at, { "expose-proxy": `${exposes}` }, includes);
  return [
    { kind: "bean", bean: { ...bean, properties: properties.filter(({ name }) => name.text !== "includePatterns") } },
    ...(includes.length > 0 || exposes ? [{ kind: "directive", tag: "aop:aspectj-autoproxy", element } as const] : []),
  ];
}
