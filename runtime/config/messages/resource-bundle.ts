import { ConfigurationError } from "../../environment/configuration-error.js";
import { decodeText } from "../decode-text.js";
import { fileProblem } from "../file-problem.js";
import { parseProperties } from "../formats/properties.js";
import { exists } from "../resources/file-system.js";
import { FileResource } from "../resources/file-resource.js";
import type { ResourceLoader } from "../resources/resource-loader.js";
import { fallbacksOf, parseLocale, requireLocale } from "./locales.js";
import { NoSuchMessageError } from "./message-source.js";
import type { MessageArguments, MessageLocale, MessageOptions, MessageSource } from "./message-source.js";
import { compilePattern, patternProblem } from "./patterns.js";

/** Options of a `ResourceBundleMessageSource`. */
export interface ResourceBundleOptions {
  /** Locations without locale and extension, on the classpath unless they say otherwise. `"messages"` by default. */
  readonly basenames?: string | readonly string[];
  /** For calls that give no locale, and the language of the file without one. `"en"` by default. */
  readonly defaultLocale?: MessageLocale;
  /** Asked for the codes that these bundles lack. */
  readonly parent?: MessageSource;
  readonly encoding?: string;
}

interface Message {
  readonly pattern: string;
  readonly where: string;
}

/** One basename's messages, by locale and code. The file without a locale is `""`. */
type Bundle = Map<string, Map<string, Message>>;

function readMessages(file: FileResource, encoding: string | undefined): Map<string, Message> {
  const text = decodeText(file.bytesSync(), file.description, { encoding, orLatin1: true });
  const { properties, lines } = parseProperties(text, file.description, true)[0]!;
  const messages = new Map<string, Message>();
  for (const [code, line] of lines) {
    const pattern = properties[code]!;
    const problem = patternProblem(pattern);
    if (problem) {
      const error = fileProblem(file.description, line, `${code} is not a valid message: ${problem.cause}`);
      if (problem.fatal) throw error;
      console.warn(`weftly: ${error.message}`);
    }
    messages.set(code, { pattern, where: `${file.description}:${line}` });
  }
  return messages;
}

function readBundle(loader: ResourceLoader, basename: string, encoding: string | undefined): Bundle {
  const stem = (/^(\w+\*?:|\.{0,2}[/\\])/.test(basename) ? basename : `classpath:${basename}`).replace(
    /\.properties$/,
    "",
  );
  const base = loader.getResource(`${stem}.properties`);
  if (!(base instanceof FileResource))
    throw new ConfigurationError(`${base.description}: Messages are read from files only.`);
  const bundle: Bundle = new Map(exists(base.path) ? [["", readMessages(base, encoding)]] : []);
  const start = base.filename.length - ".properties".length + 1;
  for (const file of loader.getResources(`${stem}_*.properties`) as FileResource[]) {
    // Another bundle's name may start with this one's: messages_admin_de.properties.
    const suffix = file.filename.slice(start, -".properties".length);
    const locale = /^[a-z]{2,3}([_-]|$)/i.test(suffix) ? parseLocale(suffix) : undefined;
    if (locale) bundle.set(locale.baseName, readMessages(file, encoding));
  }
  return bundle;
}

/** Messages from `messages.properties` and `messages_<locale>.properties`, in ICU's format. It reads them at once. */
export class ResourceBundleMessageSource implements MessageSource {
  readonly #basenames: readonly string[];
  readonly #bundles: readonly Bundle[];
  readonly #defaultLocale: Intl.Locale;
  readonly #parent: MessageSource | undefined;
  readonly #compiled = new Map<string, (args: MessageArguments) => string>();

  constructor(loader: ResourceLoader, options: ResourceBundleOptions = {}) {
    this.#basenames = [options.basenames ?? "messages"].flat();
    this.#bundles = this.#basenames.map((basename) => readBundle(loader, basename, options.encoding));
    this.#defaultLocale = requireLocale(options.defaultLocale ?? "en");
    this.#parent = options.parent;
    const empty = options.basenames && this.#basenames.find((_, index) => !this.#bundles[index]!.size);
    if (empty) throw new ConfigurationError(`There is no ${empty}.properties, nor any ${empty}_<locale>.properties.`);
  }

  getMessage(
    code: string,
    args?: MessageArguments | null,
    third?: MessageLocale | MessageOptions,
    fourth?: MessageLocale,
  ): string {
    const { locale: asked, defaultMessage }: MessageOptions = fourth
      ? { defaultMessage: third as string, locale: fourth }
      : typeof third === "string" || third instanceof Intl.Locale
        ? { locale: third }
        : (third ?? {});
    const locale = asked ? requireLocale(asked) : this.#defaultLocale;

    // Plurals follow the language that the text is in, which after a fallback is not the one that was asked for.
    const candidates = [
      ...fallbacksOf(locale).map((name) => [name, locale] as const),
      ...[...fallbacksOf(this.#defaultLocale), ""].map((name) => [name, this.#defaultLocale] as const),
    ];
    for (const bundle of this.#bundles) {
      for (const [name, language] of candidates) {
        const message = bundle.get(name)?.get(code);
        if (message)
          return this.#format(code, message, args, language.language === locale.language ? locale : language);
      }
    }
    if (this.#parent) return this.#parent.getMessage(code, args, { locale, defaultMessage });
    // As in Spring, a default that has no arguments to take is plain text.
    if (defaultMessage !== undefined && Object.keys(args ?? {}).length === 0) return defaultMessage;
    if (defaultMessage !== undefined)
      return this.#format(code, { pattern: defaultMessage, where: "the default" }, args, locale);
    const none = this.#bundles.every(({ size }) => !size);
    throw new NoSuchMessageError(
      code,
      locale.baseName,
      none ? `There is no ${this.#basenames[0]}.properties on the classpath.` : "",
    );
  }

  #format(
    code: string,
    { pattern, where }: Message,
    args: MessageArguments | null | undefined,
    locale: Intl.Locale,
  ): string {
    const key = `${locale} ${pattern}`;
    // Locales come from requests, so there may be any number of them.
    if (this.#compiled.size > 10_000) this.#compiled.clear();
    try {
      if (!this.#compiled.has(key)) this.#compiled.set(key, compilePattern(pattern, String(locale)));
      return this.#compiled.get(key)!(args ?? {});
    } catch (cause) {
      throw new ConfigurationError(
        `The message "${code}" (${where}) cannot be formatted. ${(cause as Error).message}`,
        { cause },
      );
    }
  }
}
