import { message } from "../../messages/finding.js";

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
