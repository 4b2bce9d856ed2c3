import { ConfigurationError } from "../../environment/configuration-error.js";
import { formatOf, type SettingsFormat } from "../../environment/locations.js";
import { decodeText } from "../decode-text.js";
import type { SettingsDocument } from "./document.js";

type Parser = (text: string, file: string) => SettingsDocument[];

// A parser is loaded when the first file needs it.
const parsers: Record<SettingsFormat, () => Promise<Parser>> = {
  properties: async () => (await import("./properties.js")).parseProperties,
  env: async () => (await import("./dotenv.js")).parseDotenv,
  json: async () => (await import("./json.js")).parseJson,
  yaml: async () => (await import("./yaml.js")).parseYaml,
};

/** The documents in a file of settings, and whether their keys are spelled like environment variables. */
export async function parseSettings(
  bytes: Uint8Array,
  file: string,
  options: { format?: SettingsFormat; encoding?: string } = {},
): Promise<{ documents: SettingsDocument[]; variables: boolean }> {
  const format = options.format ?? formatOf(file);
  if (!format) {
    throw new ConfigurationError(`${file}: The name does not tell the format. Give @PropertySource a "format".`);
  }
  const text = decodeText(bytes, file, { encoding: options.encoding, orLatin1: format === "properties" });
  const parse = await parsers[format]();
  try {
    return { documents: parse(text, file), variables: format === "env" };
  } catch (error) {
    // A regular expression runs out of stack on a value of several megabytes.
    if (!(error instanceof RangeError)) throw error;
    throw new ConfigurationError(`${file}: A value is too long to be a setting. Read it as a Resource.`);
  }
}
