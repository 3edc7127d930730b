// Shifts the time that a page reads from `Date`, `Intl.DateTimeFormat` and `Temporal.Now`. Its timers run as before.

/**
 * Installs the shifted clock, or changes its offset.
 * @param {number} offsetMs The difference from the browser's real time.
 */
export function shiftClock(offsetMs) {
  const view = /** @type {Window & typeof globalThis & {__onelookClock?: {offsetMs: number}, Temporal?: any}} */ (window);
  if (view.__onelookClock) return void (view.__onelookClock.offsetMs = offsetMs);
  const clock = { offsetMs };
  Object.defineProperty(view, "__onelookClock", { value: clock });
  const RealDate = view.Date;
  const realNow = RealDate.now;
  const now = () => realNow() + clock.offsetMs;

  /** @param {any} owner @param {string} name @param {(original: Function, self: any, args: any[]) => unknown} call */
  const wrap = (owner, name, call) => void (owner[name] = new Proxy(owner[name], { apply: call }));
  wrap(RealDate, "now", now);
  view.Date = RealDate.prototype.constructor = new Proxy(RealDate, {
    apply: () => String(new RealDate(now())),
    construct: (target, args, subclass) => Reflect.construct(target, args.length ? args : [now()], subclass),
  });

  // Without an argument, these read the time from the original `Date.now` (ECMA-402, "DateTime Format Functions").
  const formats = Intl.DateTimeFormat.prototype;
  const formatOf = /** @type {Function} */ (Object.getOwnPropertyDescriptor(formats, "format")?.get);
  wrap(formats, "formatToParts", (original, self, [time = now()]) => original.call(self, time));
  Object.defineProperty(formats, "format", {
    get() {
      const format = formatOf.call(this);
      return (time = now()) => format(time);
    },
  });

  const { Now, Instant } = view.Temporal ?? {};
  if (!Now) return;
  const zoned = (zone = Now.timeZoneId()) => Now.instant().toZonedDateTimeISO(zone);
  wrap(Now, "instant", () => Instant.fromEpochMilliseconds(now()));
  wrap(Now, "zonedDateTimeISO", (_, __, [zone]) => zoned(zone));
  wrap(Now, "plainDateTimeISO", (_, __, [zone]) => zoned(zone).toPlainDateTime());
  wrap(Now, "plainDateISO", (_, __, [zone]) => zoned(zone).toPlainDate());
  wrap(Now, "plainTimeISO", (_, __, [zone]) => zoned(zone).toPlainTime());
}
