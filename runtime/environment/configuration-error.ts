/** A setting, a placeholder, a profile expression or a file of settings is missing or wrong. */
export class ConfigurationError extends Error {
  override readonly name = "ConfigurationError";
}
