import { error, warning } from "../../messages/finding.js";

export const malformedPlaceholder = error<{ problem: string }>(77401, "malformed-placeholder", {
  cause: "A placeholder is not closed, has no key, or is written in Spring's expression language.",
  fix: "Write ${key} or ${key:default}. For the text ${, put a backslash before it.",
  lines: ({ problem }) => [problem, "Write ${key} or ${key:default}."],
});

export const invalidDefault = error<{ name: string; text: string; expected: string; isDefault: boolean }>(
  77402,
  "invalid-default",
  {
    cause: "The default of a placeholder, or a @Value with no placeholder, does not convert to the declared type.",
    fix: "Correct the text or the type. For a setting that may be absent, drop the default and declare it optional.",
    lines: ({ name, text, expected, isDefault }) => [
      `The ${isDefault ? "default" : "text"} ${JSON.stringify(text)} does not fit '${name}', which takes ${expected}.`,
      isDefault && !text && "For a setting that may be absent, drop the colon and declare it optional.",
      !isDefault && /^[\w.-]+$/.test(text) && `To read a setting, write "\${${text}}".`,
    ],
  },
);

export const keyWithoutPlaceholder = warning<{ name: string; text: string; key: string }>(
  77410,
  "key-without-placeholder",
  {
    cause: "The text of a @Value looks like a key, but it has no ${...}, so that very text is injected.",
    fix: "Write ${key}. For a fixed text, give the field an initial value in place of @Value.",
    lines: ({ name, text, key }) => [
      `'${name}' gets the text ${JSON.stringify(text)}, and no setting.`,
      `To read a setting, write "\${${key}}".`,
    ],
  },
);

export const unbindableType = error<{ name: string; type: string; className?: string }>(77403, "unbindable-type", {
  cause:
    "A setting is declared with a type that no text can become, such as a function or a union of objects that no literal member tells apart.",
  fix: "Change the type, add a Converter bean for a class, or make a member that is not a setting private.",
  lines: ({ name, type, className }) => [
    `'${name}' cannot be read from settings: there is no conversion to ${type}.`,
    className
      ? `Add a bean that implements Converter<${className}>.`
      : type.includes(" | ")
        ? 'In a union of object types, give each a member with a literal type of its own, such as kind: "smtp".'
        : "Use a primitive, Date, URL, Duration, enum, union of literals, collection, or an object of those.",
    "If it is not a setting, make it private, or mark it @Autowired.",
  ],
});

export const hiddenSettingsClass = error<{ name: string; className: string }>(77404, "hidden-settings-class", {
  cause: "A setting's type is a class that emitted code cannot import.",
  fix: "Declare the class at the top level of a module, or import it by name from its package.",
  lines: ({ name, className }) => [
    `'${name}' needs the class ${className}, which emitted code cannot import.`,
    "Declare it at the top level of a module.",
  ],
});

export const invalidPrefix = error<{ prefix: string }>(77405, "invalid-prefix", {
  cause: "The prefix of @ConfigurationProperties is not a key.",
  fix: 'Write names joined by dots, such as "shop.db", with no placeholder.',
  lines: ({ prefix }) => [
    `${JSON.stringify(prefix)} is not a prefix.`,
    'Write names joined by dots, such as "shop.db".',
  ],
});

export const nothingToBind = error<{ name: string; problem: string }>(77406, "nothing-to-bind", {
  cause: "A configuration decorator stands where it has nothing to fill, or where it would never be read.",
  fix: "Give the class public fields, or move the decorator to a bean.",
  lines: ({ name, problem }) => [`@${name} has no effect here.`, problem],
});

export const invalidLocation = error<{ location: string; problem: string }>(77407, "invalid-location", {
  cause: "A location of @PropertySource has an unknown scheme, or a name that does not tell its format.",
  fix: "Use a path, file:, classpath:, http: or https:, and a known extension or the format option.",
  lines: ({ location, problem }) => [`@PropertySource cannot read ${JSON.stringify(location)}.`, problem],
});

export const missingPropertyFile = warning<{ location: string; file: string }>(77408, "missing-property-file", {
  cause:
    "A classpath: location of @PropertySource is not in the source root, so start-up fails unless it is added later.",
  fix: 'Correct the name, or start the location with "optional:".',
  lines: ({ location, file }) => [
    `${location} does not exist: there is no ${file}.`,
    'If it may be absent, start the location with "optional:".',
  ],
});

export const unreadPropertyFile = warning<{ file: string; location?: string }>(77409, "unread-property-file", {
  lenient: true,
  cause: "The project has an application.properties or its like, but no @PropertySource names it.",
  fix: "Add @PropertySource() to the root, with the file's location if it is not in the source root.",
  lines: ({ file, location }) => [
    `Nothing reads ${file}.`,
    `Add @PropertySource(${location ? `"${location}"` : ""}) to the root.`,
  ],
});
