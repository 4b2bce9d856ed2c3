// 77420 to 77469: annotations that do not take effect where they seem to, and the comments that silence warnings.
import type { Place } from "../model/place.js";
import { message, type Finding } from "./finding.js";

export const unusedIgnore = message<{ id: string; isError: boolean; other?: string }>(
  {
    id: "unused-ignore",
    code: 77420,
    severity: "warning",
    cause: "A `// weftly-ignore <id>` comment stands above a line that has no warning with that id.",
    fix: "Remove the comment, or give it the id of the line's warning.",
  },
  ({ id, isError, other }) => ({
    lines: isError
      ? [`${id} is an error, and a comment can silence only a warning.`, "Mend the error, and remove the comment."]
      : [
          `This comment silences nothing, as ${id ? `the next line has no warning ${id}` : "it names no warning"}.`,
          other ? `Write // weftly-ignore ${other}, or remove the comment.` : "Remove the comment.",
        ],
  }),
);

const written = (name: string, via: string | undefined): string => (via ? `@${name}, a part of @${via},` : `@${name}`);

export const unreadAnnotation = message<{ name: string; via?: string; on: "method" | "class" }>(
  {
    id: "unread-annotation",
    code: 77421,
    severity: "warning",
    lenient: true,
    cause: "No pointcut, rule, filter or lookup of any application reads an annotation.",
    fix: "Write the aspect that gives it its effect, or add that aspect to the application. Otherwise remove the annotation.",
  },
  ({ name, via, on }) => ({
    lines: [
      `${written(name, via)} has no effect, as no aspect or lookup of any application reads it.`,
      `Give an application advice with the pointcut ${on === "class" ? "@within" : "@annotation"}(${name}), or remove the annotation.`,
    ],
  }),
);

export const unselectedAnnotation = message<{
  name: string;
  via?: string;
  on: "method" | "class";
  advice: { readonly at: Place; readonly expression: string };
}>(
  {
    id: "unselected-annotation",
    code: 77422,
    severity: "warning",
    lenient: true,
    cause:
      "A pointcut reads an annotation, but passes this use by: another part of it does not match, or its aspect belongs to another application.",
    fix: "Widen the pointcut, add its aspect to this bean's application, or remove the annotation.",
  },
  ({ name, via, on, advice }) => ({
    lines: [
      `${written(name, via)} has no effect here, as the advice that reads it does not select this ${on}.`,
      `Pointcut: ${advice.expression}`,
      "Widen the pointcut, or add its aspect to this bean's application.",
    ],
    related: [{ at: advice.at, message: "The advice is here." }],
  }),
);

export const idleInLibrary = message<{ library: string; idle: Finding }>(
  {
    id: "idle-library-annotation",
    code: 77423,
    severity: "warning",
    lenient: true,
    cause: "A bean from a library has an annotation that has no effect in this application.",
    fix: "Add the aspect that the library expects to the application.",
  },
  ({ library, idle }) => ({
    lines: [
      `In a bean from ${library}: ${idle.message.split("\n")[0]}`,
      "Add the aspect that the library expects to this application.",
    ],
    related: [{ at: idle.at, message: "The annotation is here." }],
  }),
);

export const droppedAnnotation = message<{
  name: string;
  type: string;
  method: string;
  on: "method" | "class";
  from: Place;
}>(
  {
    id: "dropped-annotation",
    code: 77424,
    severity: "warning",
    lenient: true,
    cause: "Advice selects a method by an annotation, and an override of that method lacks the annotation.",
    fix: "Repeat the annotation, or declare it with `annotation(Inherited)`.",
  },
  ({ name, type, method, on, from }) => ({
    lines: [
      `${type}.${method} overrides a method ${on === "class" ? "of a class " : ""}with @${name}, but runs without that annotation's advice.`,
      `Add @${name} to ${on === "class" ? type : "the override"}, or declare it as annotation(Inherited).`,
    ],
    related: [{ at: from, message: "The annotation is here." }],
  }),
);

export const inheritedMethodsMissed = message<{
  name: string;
  type: string;
  methods: readonly string[];
  isOurs: boolean;
}>(
  {
    id: "inherited-methods-missed",
    code: 77425,
    severity: "warning",
    lenient: true,
    cause:
      "A class's annotation reaches the methods that the class declares, but not the public ones that it inherits.",
    fix: "Annotate the superclass, or declare the annotation with `annotation(Inherited)`.",
  },
  ({ name, type, methods, isOurs }) => ({
    lines: [
      `@${name} on ${type} does not reach the methods that it inherits: ${methods.join(", ")}.`,
      `Annotate the superclass, or ${isOurs ? `write it as a part of annotation(Inherited, ${name}())` : "declare it as annotation(Inherited)"}.`,
    ],
  }),
);

export const factoryOnly = message<{ name: string; method: string }>(
  {
    id: "annotated-factory",
    code: 77426,
    severity: "warning",
    lenient: true,
    cause:
      "An annotation such as `@Transactional` stands on a `@Bean` method, so it covers only the call that makes the bean.",
    fix: "Move it into `@Bean({ annotate: [...] })`, which annotates the bean as if on its class.",
  },
  ({ name, method }) => ({
    lines: [
      `@${name} covers only the factory's call of '${method}', and none of the methods of the bean that it returns.`,
      `To annotate the bean, move it into @Bean({ annotate: [${name}()] }).`,
    ],
  }),
);

export const unmanagedNew = message<{ decorator: string; type: string; annotation: Place }>(
  {
    id: "unmanaged-new",
    code: 77427,
    severity: "warning",
    lenient: true,
    cause: "A class with an annotation that advice selects is made with `new`, so the annotation does nothing there.",
    fix: "Inject the bean, or return the object from a `@Bean` method.",
  },
  ({ decorator, type, annotation }) => ({
    lines: [
      `This ${type} is made outside the container, so its @${decorator} has no effect.`,
      "Inject the bean, or return the object from a @Bean method.",
    ],
    related: [{ at: annotation, message: "The annotation is here." }],
  }),
);

export const unreadableAnnotate = message(
  {
    id: "unreadable-annotate",
    code: 77428,
    severity: "error",
    cause: "`annotate` of `@Bean` is not a list of Weftly's annotations that is written out in the decorator.",
    fix: "Write the list in place. To share several annotations, compose them with `annotation()`.",
  },
  () => ({
    lines: [
      "'annotate' must be a list of annotations that is written out here, as in @Bean({ annotate: [Transactional()] }).",
      "Other libraries' decorators cannot stand in it. To share several annotations, compose them with annotation().",
    ],
  }),
);

export const destructuredParameter = message<{ slots: readonly { readonly name: string; readonly type: string }[] }>(
  {
    id: "destructured-parameter",
    code: 77429,
    severity: "warning",
    lenient: true,
    cause:
      "An optional parameter takes beans out of an object, as `{ mailer }: Deps = {}` does. The container builds no such object.",
    fix: "Make each of them a parameter of its own.",
  },
  ({ slots }) => ({
    lines: [
      `Nothing is injected for ${slots.map(({ name }) => `'${name}'`).join(", ")}, as the container does not fill a destructured parameter.`,
      `Make each a parameter of its own: (${slots.map(({ name, type }) => `${name}: ${type}`).join(", ")}).`,
    ],
  }),
);

export const unknownBase = message<{ type: string; advice: string }>(
  {
    id: "unknown-base",
    code: 77430,
    severity: "warning",
    lenient: true,
    cause:
      "Advice selects every method of a bean, but neither the types nor the `extends` expression say which class the bean extends.",
    fix: "Give the base the type of a class, as in `extends (base as typeof Store)`, or override the methods that need the advice.",
  },
  ({ type, advice }) => ({
    lines: [
      `${advice} does not run on the methods that ${type} inherits, as the build cannot tell which class it extends.`,
      "Give the base the type of a class, as in extends (base as typeof Store), or override the methods that need the advice.",
    ],
  }),
);
