import { message } from "../../messages/finding.js";

export const madeTwice = message<{ type: string; stereotype: string; by: string }>(
  {
    id: "made-twice",
    code: 77950,
    severity: "error",
    cause: "A class is a Weftly component, and Nest constructs it too, so there would be two instances.",
    fix: "Take it out of the Nest module: every module can inject a bean. Or remove the stereotype, and let Nest make it.",
  },
  ({ type, stereotype, by }) => ({
    lines: [
      `${type} would be made twice: by Weftly for its @${stereotype}, and by Nest ${by}.`,
      `Keep one of the two. Without @${stereotype} it is still advised, and Nest can inject a bean without listing it.`,
    ],
  }),
);

export const notForNest = message<{ type: string; decorator: string }>(
  {
    id: "not-for-nest",
    code: 77951,
    severity: "error",
    cause: "A class that Nest makes has a decorator that says when or how often Weftly should make it.",
    fix: "Say it in Nest's way, with the `scope` option or in the module, or make the class a Weftly component.",
  },
  ({ type, decorator }) => ({
    lines: [
      `@${decorator} has no effect on ${type}, as Nest decides when and how often to make it.`,
      `Say it in Nest's way, or mark ${type} @Component and take it out of its module.`,
    ],
  }),
);

export const tokenOnMember = message<{ type: string; member: string; decorator: string }>(
  {
    id: "nest-token-on-member",
    code: 77952,
    severity: "error",
    cause:
      "A Weftly component has Nest's `@Inject` on a field. Only a constructor's parameter can name a token of Nest's.",
    fix: "Move it to the constructor, or use `@Autowired` if the provider's token is its class.",
  },
  ({ type, member, decorator }) => ({
    lines: [
      `Nothing would set ${type}.${member}, as Weftly makes ${type} and reads @${decorator} only in its constructor.`,
      "Move it to the constructor, or use @Autowired() if the provider's token is its class.",
    ],
  }),
);
