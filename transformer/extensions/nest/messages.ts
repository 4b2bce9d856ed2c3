import { error } from "../../messages/finding.js";

export const madeTwice = error<{ type: string; stereotype: string; by: string }>(77950, "made-twice", {
  cause: "A class is a Weftly component, and Nest constructs it too, so there would be two instances.",
  fix: "Take it out of the Nest module: every module can inject a bean. Or remove the stereotype, and let Nest make it.",
  lines: ({ type, stereotype, by }) => [
    `${type} would be made twice: by Weftly for its @${stereotype}, and by Nest ${by}.`,
    `Keep one of the two. Without @${stereotype} it is still advised, and Nest can inject a bean without listing it.`,
  ],
});

export const notForNest = error<{ type: string; decorator: string }>(77951, "not-for-nest", {
  cause: "A class that Nest makes has a decorator that says when or how often Weftly should make it.",
  fix: "Say it in Nest's way, with the `scope` option or in the module, or make the class a Weftly component.",
  lines: ({ type, decorator }) => [
    `@${decorator} has no effect on ${type}, as Nest decides when and how often to make it.`,
    `Say it in Nest's way, or mark ${type} @Component and take it out of its module.`,
  ],
});

export const tokenOnMember = error<{ type: string; member: string; decorator: string }>(77952, "nest-token-on-member", {
  cause:
    "A Weftly component has Nest's `@Inject` on a field. Only a constructor's parameter can name a token of Nest's.",
  fix: "Move it to the constructor, or use `@Autowired` if the provider's token is its class.",
  lines: ({ type, member, decorator }) => [
    `Nothing would set ${type}.${member}, as Weftly makes ${type} and reads @${decorator} only in its constructor.`,
    "Move it to the constructor, or use @Autowired() if the provider's token is its class.",
  ],
});
