// Checks that the browser has applied the target's locale, time zone and colour scheme.

/**
 * The config key of the first setting that is not in effect, or null.
 * @param {{locale: string | null, timezone: string | null, color_scheme: string | null}} settings @returns {string |
 * null}
 */
export function firstIgnoredSetting({ locale, timezone, color_scheme }) {
  const zoneOf = (/** @type {string | undefined} */ timeZone) => new Intl.DateTimeFormat("en", { timeZone }).resolvedOptions().timeZone;
  /** @type {[string, () => boolean][]} */
  const tests = [
    ["locale", () => !locale || (Intl.DateTimeFormat.supportedLocalesOf(locale).length > 0 && navigator.language.toLowerCase() === locale.toLowerCase())],
    ["timezone", () => !timezone || zoneOf(timezone) === zoneOf(undefined)],
    ["color_scheme", () => !color_scheme || matchMedia(`(prefers-color-scheme: ${color_scheme})`).matches],
  ];
  for (const [key, isApplied] of tests) {
    try {
      if (!isApplied()) return key;
    } catch {
      return key;
    }
  }
  return null;
}
