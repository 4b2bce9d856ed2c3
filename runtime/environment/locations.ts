// What the build and the loader both know about the names of files of settings.

/** The formats that `@PropertySource` reads. */
export type SettingsFormat = "properties" | "env" | "json" | "yaml";

/** The format that a location's name tells. */
export function formatOf(location: string): SettingsFormat | undefined {
  const name = (/^https?:/i.test(location) ? location.replace(/[?#].*/, "") : location).toLowerCase();
  if (name.endsWith(".properties")) return "properties";
  if (/\.ya?ml$/.test(name)) return "yaml";
  if (/\.jsonc?$/.test(name)) return "json";
  return /\.env$|(^|[/\\:])\.env\.[^/\\]+$/.test(name) ? "env" : undefined;
}

/** The name of a file's variant for a profile: `application-dev.yaml`, `.env.dev`. */
export function profileVariant(filename: string, profile: string): string {
  if (/^\.env(\.|$)/.test(filename)) return `${filename}.${profile}`;
  return filename.replace(/(\.[^.]*)?$/, (extension) => `-${profile}${extension}`);
}
