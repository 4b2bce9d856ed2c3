// 77420 to 77469: annotations that do not take effect where they seem to, and the comments that silence warnings.
import type { Place } from "../model/place.js";
import { error, warning, type Finding } from "./finding.js";
import { madeOutside } from "./phrases.js";

export const unusedIgnore = warning<{ id: string; isError: boolean; other?: string }>(77420, "unused-ignore", {
  cause: "A `// weftly-ignore <id>` comment stands above a line that has no warning with that id.",
  fix: "Remove the comment, or give it the id of the line's warning.",
  lines: ({ id, isError, other }) =>
    isError
      ? [`${id} is an error, and a comment can silence only a warning.`, "Mend the error, and remove the comment."]
      : [
          `This comment silences nothing, as ${id ? `the next line has no warning ${id}` : "it names no warning"}.`,
          other ? `Write // weftly-ignore ${other}, or remove the comment.` : "Remove the comment.",
        ],
});

const written = (name: string, via: string | undefined): string => (via ? `@${name}, a part of @${via},` : `@${name}`);

export const unreadAnnotation = warning<{ name: string; via?: string; on: "method" | "class" }>(
  77421,
  "unread-annotation",
  {
    lenient: true,
    cause: "No pointcut, rule, filter or lookup of any application reads an annotation.",
    fix: "Write the aspect that gives it its effect, or add that aspect to the application. Otherwise remove the annotation.",
    lines: ({ name, via, on }) => [
      `${written(name, via)} has no effect, as no aspect or lookup of any application reads it.`,
      `Give an application advice with the pointcut ${on === "class" ? "@within" : "@annotation"}(${name}), or remove the annotation.`,
    ],
  },
);

export const unselectedAnnotation = warning<{
  name: string;
  via?: string;
  on: "method" | "class";
  advice: { readonly at: Place; readonly expression: string };
}>(77422, "unselected-annotation", {
  lenient: true,
  cause:
    "A pointcut reads an annotation, but passes this use by: another part of it does not match, or its aspect belongs to another application.",
  fix: "Widen the pointcut, add its aspect to this bean's application, or remove the annotation.",
  lines: ({ name, via, on, advice }) => [
    `${written(name, via)} has no effect here, as the advice that reads it does not select this ${on}.`,
    `Pointcut: ${advice.expression}`,
    "Widen the pointcut, or add its aspect to this bean's application.",
  ],
  related: ({ advice }) => [{ at: advice.at, message: "The advice is here." }],
});

export const idleInLibrary = warning<{ library: string; idle: Finding }>(77423, "idle-library-annotation", {
  lenient: true,
  cause: "A bean from a library has an annotation that has no effect in this application.",
  fix: "Add the aspect that the library expects to the application.",
  lines: ({ library, idle }) => [
    `In a bean from ${library}: ${idle.message.split("\n")[0]}`,
    "Add the aspect that the library expects to this application.",
  ],
  related: ({ idle }) => [{ at: idle.at, message: "The annotation is here." }],
});

export const droppedAnnotation = warning<{
  name: string;
  type: string;
  method: string;
  on: "method" | "class";
  from: Place;
}>(77424, "dropped-annotation", {
  lenient: true,
  cause: "Advice selects a method by an annotation, and an override of that method lacks the annotation.",
  fix: "Repeat the annotation, or declare it with `annotation(Inherited)`.",
  lines: ({ name, type, method, on }) => [
    `${type}.${method} overrides a method ${on === "class" ? "of a class " : ""}with @${name}, but runs without that annotation's advice.`,
    `Add @${name} to ${on === "class" ? type : "the override"}, or declare it as annotation(Inherited).`,
  ],
  related: ({ from }) => [{ at: from, message: "The annotation is here." }],
});

export const inheritedMethodsMissed = warning<{
  name: string;
  type: string;
  methods: readonly string[];
  isOurs: boolean;
}>(77425, "inherited-methods-missed", {
  lenient: true,
  cause: "A class's annotation reaches the methods that the class declares, but not the public ones that it inherits.",
  fix: "Annotate the superclass, or declare the annotation with `annotation(Inherited)`.",
  lines: ({ name, type, methods, isOurs }) => [
    `@${name} on ${type} does not reach the methods that it inherits: ${methods.join(", ")}.`,
    `Annotate the superclass, or ${isOurs ? `write it as a part of annotation(Inherited, ${name}())` : "declare it as annotation(Inherited)"}.`,
  ],
});

export const factoryOnly = warning<{ name: string; method: string }>(77426, "annotated-factory", {
  lenient: true,
  cause:
    "An annotation such as `@Transactional` stands on a `@Bean` method, so it covers only the call that makes the bean.",
  fix: "Move it into `@Bean({ annotate: [...] })`, which annotates the bean as if on its class.",
  lines: ({ name, method }) => [
    `@${name} covers only the factory's call of '${method}', and none of the methods of the bean that it returns.`,
    `To annotate the bean, move it into @Bean({ annotate: [${name}()] }).`,
  ],
});

export const unmanagedNew = warning(77427, "unmanaged-new", {
  lenient: true,
  cause: "A class with an annotation that advice selects is made with `new`, so the annotation does nothing there.",
  ...madeOutside,
});

export const unreadableAnnotate = error(77428, "unreadable-annotate", {
  cause: "`annotate` of `@Bean` is not a list of Weftly's annotations that is written out in the decorator.",
  fix: "Write the list in place. To share several annotations, compose them with `annotation()`.",
  lines: () => [
    "'annotate' must be a list of annotations that is written out here, as in @Bean({ annotate: [Transactional()] }).",
    "Other libraries' decorators cannot stand in it. To share several annotations, compose them with annotation().",
  ],
});

export const destructuredParameter = warning<{ slots: readonly { readonly name: string; readonly type: string }[] }>(
  77429,
  "destructured-parameter",
  {
    lenient: true,
    cause:
      "An optional parameter takes beans out of an object, as `{ mailer }: Deps = {}` does. The container builds no such object.",
    fix: "Make each of them a parameter of its own.",
    lines: ({ slots }) => [
      `Nothing is injected for ${slots.map(({ name }) => `'${name}'`).join(", ")}, as the container does not fill a destructured parameter.`,
      `Make each a parameter of its own: (${slots.map(({ name, type }) => `${name}: ${type}`).join(", ")}).`,
    ],
  },
);

export const unknownBase = warning<{ type: string; advice: string }>(77430, "unknown-base", {
  lenient: true,
  cause:
    "Advice selects every method of a bean, but neither the types nor the `extends` expression say which class the bean extends.",
  fix: "Give the base the type of a class, as in `extends (base as typeof Store)`, or override the methods that need the advice.",
  lines: ({ type, advice }) => [
    `${advice} does not run on the methods that ${type} inherits, as the build cannot tell which class it extends.`,
    "Give the base the type of a class, as in extends (base as typeof Store), or override the methods that need the advice.",
  ],
});
