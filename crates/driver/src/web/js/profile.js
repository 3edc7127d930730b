// Tells whether the browser has taken the target's locale, time zone and colour scheme.
/* exported unmetWish */

/** @param {{locale: string | null, timezone: string | null, color_scheme: string | null}} wishes @returns {string | null} */
function unmetWish({ locale, timezone, color_scheme }) {
  const zoneOf = (/** @type {string | undefined} */ timeZone) => new Intl.DateTimeFormat("en", { timeZone }).resolvedOptions().timeZone;
  /** @type {[string, () => boolean][]} */
  const tests = [
    ["locale", () => !locale || (Intl.DateTimeFormat.supportedLocalesOf(locale).length > 0 && navigator.language.toLowerCase() === locale.toLowerCase())],
    ["timezone", () => !timezone || zoneOf(timezone) === zoneOf(undefined)],
    ["color_scheme", () => !color_scheme || matchMedia(`(prefers-color-scheme: ${color_scheme})`).matches],
  ];
  for (const [key, holds] of tests) {
    try {
      if (!holds()) return key;
    } catch {
      return key;
    }
  }
  return null;
}
