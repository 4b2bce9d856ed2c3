import { message } from "./finding.js";

export const conflictingScopes = message<{ scopes: readonly (string | undefined)[] }>(
  {
    id: "conflicting-scopes",
    code: 77701,
    severity: "error",
    cause: "A bean has two of `@Scope`, `@RequestScope` and `@SessionScope`, which name different scopes.",
    fix: "Remove one.",
  },
  ({ scopes }) => ({ lines: [`A bean cannot have both the scope '${scopes[0]}' and '${scopes[1]}'.`, "Remove one."] }),
);

export const untypedFake = message<{ parameter?: string }>(
  {
    id: "untyped-fake",
    code: 77702,
    severity: "error",
    cause: "A call of `fake` does not say which type the fake has, so it can be neither checked nor matched to a bean.",
    fix: 'Write `fake(Mailer, { ... })`, `fake<Mailer>({ ... })` or `fake<Mailer>("mailer", { ... })`.',
  },
  ({ parameter }) => ({
    lines: [
      parameter ? `The build cannot know which type ${parameter} is in this call of fake.` : "This fake has no type.",
      'Write fake(Mailer, { ... }), fake<Mailer>({ ... }) or fake<Mailer>("mailer", { ... }).',
    ],
  }),
);
