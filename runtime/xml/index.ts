export { createXmlContext, PropertiesBeanDefinitionReader, XmlBeanDefinitionReader } from "./load/readers.js";
export type {
  BeanDefinitionReaderOptions,
  BeanFileLocations,
  PropertiesReaderOptions,
  XmlContextOptions,
  XmlReaderOptions,
} from "./load/readers.js";
export type { MethodReplacer, ReplacedMethod } from "./method-replacer.js";
export { BeanDefinitionStoreError, type BeanFilePlace, type BeanFileProblem } from "./problem.js";
export type { XmlAttribute, XmlElement } from "./read/elements.js";
export type { BeanSpec, NamespaceHandler, ParsedValue, ParserContext, SpecValue } from "./read/namespace-handler.js";
