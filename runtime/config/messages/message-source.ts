/** A message's arguments: a list for `{0}` and `{1}`, or an object for `{name}`. */
export type MessageArguments = readonly unknown[] | Readonly<Record<string, unknown>>;

/** A locale, as `de-AT`, `de_AT` or an `Intl.Locale`. */
export type MessageLocale = string | Intl.Locale;

/** Options of `getMessage`. */
export interface MessageOptions {
  locale?: MessageLocale;
  /** The pattern to use when no bundle has the code. */
  defaultMessage?: string;
}

/** Gives texts by code and locale. Any bean can inject it, and a bean of this type replaces the default one. */
export interface MessageSource {
  /** Throws a `NoSuchMessageError` if there is no such message and no default. */
  getMessage(code: string, args?: MessageArguments | null, locale?: MessageLocale | MessageOptions): string;
  getMessage(
    code: string,
    args: MessageArguments | null | undefined,
    defaultMessage: string,
    locale: MessageLocale,
  ): string;
}

/** No bundle has a message. */
export class NoSuchMessageError extends Error {
  override readonly name = "NoSuchMessageError";

  constructor(
    readonly code: string,
    readonly locale: string,
    detail = "",
  ) {
    super(`No message "${code}" for the locale ${locale}.${detail && ` ${detail}`}`);
  }
}
