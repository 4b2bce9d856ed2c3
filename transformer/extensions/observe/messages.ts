import { message } from "../../messages/finding.js";

export const missingOpenTelemetry = message<{ decorator: string }>(
  {
    id: "missing-opentelemetry",
    code: 77830,
    severity: "warning",
    cause:
      "`@Observed` and `@EnableObservation` need the package `@opentelemetry/api`, which the project cannot import.",
    fix: "Run `npm install @opentelemetry/api`.",
  },
  ({ decorator }) => ({
    lines: [
      `@${decorator} needs @opentelemetry/api, which is not installed, so the application will not start.`,
      "Run: npm install @opentelemetry/api",
    ],
  }),
);
