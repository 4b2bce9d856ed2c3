import { warning } from "../../messages/finding.js";

export const missingOpenTelemetry = warning<{ decorator: string }>(77830, "missing-opentelemetry", {
  cause: "`@Observed` and `@EnableObservation` need the package `@opentelemetry/api`, which the project cannot import.",
  fix: "Run `npm install @opentelemetry/api`.",
  lines: ({ decorator }) => [
    `@${decorator} needs @opentelemetry/api, which is not installed, so the application will not start.`,
    "Run: npm install @opentelemetry/api",
  ],
});
