import { error } from "../../messages/finding.js";

export const untypedFake = error<{ parameter?: string }>(77702, "untyped-fake", {
  cause: "A call of `fake` does not say which type the fake has, so it can be neither checked nor matched to a bean.",
  fix: 'Write `fake(Mailer, { ... })`, `fake<Mailer>({ ... })` or `fake<Mailer>("mailer", { ... })`.',
  lines: ({ parameter }) => [
    parameter ? `The build cannot know which type ${parameter} is in this call of fake.` : "This fake has no type.",
    'Write fake(Mailer, { ... }), fake<Mailer>({ ... }) or fake<Mailer>("mailer", { ... }).',
  ],
});
