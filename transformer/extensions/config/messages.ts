import { message } from "../../messages/finding.js";

export const malformedPlaceholder = message<{ problem: string }>(
  {
    id: "malformed-placeholder",
    code: 77401,
    severity: "error",
    cause: "A placeholder is not closed, has no key, or is written in Spring's expression language.",
    fix: "Write ${key} or ${key:default}. For the text ${, put a backslash before it.",
  },
  ({ problem }) => ({ lines: [problem, "Write ${key} or ${key:default}."] }),
);

export const invalidDefault = message<{ name: string; text: string; expected: string; isDefault: boolean }>(
  {
    id: "invalid-default",
    code: 77402,
    severity: "error",
    cause: "The default of a placeholder, or a @Value with no placeholder, does not convert to the declared type.",
    fix: "Correct the text or the type. For a setting that may be absent, drop the default and declare it optional.",
  },
  ({ name, text, expected, isDefault }) => ({
    lines: [
      `The ${isDefault ? "default" : "text"} ${JSON.stringify(text)} does not fit '${name}', which takes ${expected}.`,
      isDefault && !text && "For a setting that may be absent, drop the colon and declare it optional.",
      !isDefault && /^[\w.-]+$/.test(text) && `To read a setting, write "\${${text}}".`,
    ],
  }),
);

export const keyWithoutPlaceholder = message<{ name: string; text: string; key: string }>(
  {
    id: "key-without-placeholder",
    code: 77410,
    severity: "warning",
    cause: "The text of a @Value looks like a key, but it has no ${...}, so that very text is injected.",
    fix: "Write ${key}. For a fixed text, give the field an initial value in place of @Value.",
  },
  ({ name, text, key }) => ({
    lines: [
      `'${name}' gets the text ${JSON.stringify(text)}, and no setting.`,
      `To read a setting, write "\${${key}}".`,
    ],
  }),
);

export const unbindableType = message<{ name: string; type: string; className?: string }>(
  {
    id: "unbindable-type",
    code: 77403,
    severity: "error",
    cause:
      "A setting is declared with a type that no text can become, such as a function or a union of objects that no literal member tells apart.",
    fix: "Change the type, add a Converter bean for a class, or make a member that is not a setting private.",
  },
  ({ name, type, className }) => ({
    lines: [
      `'${name}' cannot be read from settings: there is no conversion to ${type}.`,
      className
        ? `Add a bean that implements Converter<${className}>.`
        : type.includes(" | ")
          ? 'In a union of object types, give each a member with a literal type of its own, such as kind: "smtp".'
          : "Use a primitive, Date, URL, Duration, enum, union of literals, collection, or an object of those.",
      "If it is not a setting, make it private, or mark it @Autowired.",
    ],
  }),
);

export const hiddenSettingsClass = message<{ name: string; className: string }>(
  {
    id: "hidden-settings-class",
    code: 77404,
    severity: "error",
    cause: "A setting's type is a class that emitted code cannot import.",
    fix: "Declare the class at the top level of a module, or import it by name from its package.",
  },
  ({ name, className }) => ({
    lines: [
      `'${name}' needs the class ${className}, which emitted code cannot import.`,
      "Declare it at the top level of a module.",
    ],
  }),
);

export const invalidPrefix = message<{ prefix: string }>(
  {
    id: "invalid-prefix",
    code: 77405,
    severity: "error",
    cause: "The prefix of @ConfigurationProperties is not a key.",
    fix: 'Write names joined by dots, such as "shop.db", with no placeholder.',
  },
  ({ prefix }) => ({
    lines: [`${JSON.stringify(prefix)} is not a prefix.`, 'Write names joined by dots, such as "shop.db".'],
  }),
);

export const nothingToBind = message<{ name: string; problem: string }>(
  {
    id: "nothing-to-bind",
    code: 77406,
    severity: "error",
    cause: "A configuration decorator stands where it has nothing to fill, or where it would never be read.",
    fix: "Give the class public fields, or move the decorator to a bean.",
  },
  ({ name, problem }) => ({ lines: [`@${name} has no effect here.`, problem] }),
);

export const invalidLocation = message<{ location: string; problem: string }>(
  {
    id: "invalid-location",
    code: 77407,
    severity: "error",
    cause: "A location of @PropertySource has an unknown scheme, or a name that does not tell its format.",
    fix: "Use a path, file:, classpath:, http: or https:, and a known extension or the format option.",
  },
  ({ location, problem }) => ({ lines: [`@PropertySource cannot read ${JSON.stringify(location)}.`, problem] }),
);

export const missingPropertyFile = message<{ location: string; file: string }>(
  {
    id: "missing-property-file",
    code: 77408,
    severity: "warning",
    cause:
      "A classpath: location of @PropertySource is not in the source root, so start-up fails unless it is added later.",
    fix: 'Correct the name, or start the location with "optional:".',
  },
  ({ location, file }) => ({
    lines: [
      `${location} does not exist: there is no ${file}.`,
      'If it may be absent, start the location with "optional:".',
    ],
  }),
);

export const unreadPropertyFile = message<{ file: string; location?: string }>(
  {
    id: "unread-property-file",
    code: 77409,
    severity: "warning",
    lenient: true,
    cause: "The project has an application.properties or its like, but no @PropertySource names it.",
    fix: "Add @PropertySource() to the root, with the file's location if it is not in the source root.",
  },
  ({ file, location }) => ({
    lines: [`Nothing reads ${file}.`, `Add @PropertySource(${location ? `"${location}"` : ""}) to the root.`],
  }),
);
