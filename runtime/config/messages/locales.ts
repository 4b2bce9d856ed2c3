import { ConfigurationError } from "../../environment/configuration-error.js";
import type { MessageLocale } from "./message-source.js";

/** A locale in its standard spelling, if it is one. */
export function parseLocale(locale: MessageLocale): Intl.Locale | undefined {
  try {
    // POSIX adds the encoding: de_AT.UTF-8.
    return new Intl.Locale(
      String(locale)
        .trim()
        .replace(/[.@].*/, "")
        .replaceAll("_", "-"),
    );
  } catch {
    return undefined;
  }
}

export function requireLocale(locale: MessageLocale): Intl.Locale {
  const parsed = parseLocale(locale);
  if (!parsed) throw new ConfigurationError(`"${locale}" is not a locale. Write it like "de" or "de-AT".`);
  return parsed;
}

/** The locales to try, the most exact first: `de-AT`, then `de`. */
export function fallbacksOf(locale: Intl.Locale): string[] {
  const { baseName, language, region } = locale;
  const { script } = locale.maximize();
  const parts = [[baseName], [language, script, region], [language, region], [language, script], [language]];
  // A script that was asked for counts for more than the region.
  if (locale.script) parts.splice(2, 0, [language, script]);
  return [...new Set(parts.map((part) => part.filter(Boolean).join("-")))];
}
