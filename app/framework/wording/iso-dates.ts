const SENT = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:\d\d)?)?$/;
const WRITTEN = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$/;

/** ISO 8601, as date inputs send it. A time with no zone is UTC. */
export function toDate(text: string): Date | undefined {
  const [, day, time = '00:00', zone = 'Z'] = SENT.exec(text) ?? [];
  const date = new Date(`${day}T${time}${zone}`);
  // JavaScript would turn 30 February into a day in March.
  return !Number.isNaN(date.getTime()) && new Date(day!).toISOString().startsWith(day!) ? date : undefined;
}

/** As `toDate`, also with the short offsets that databases write: `+02` and `+0200`. */
export function storedDate(text: string): Date | undefined {
  // Nearly all are as `toISOString()` wrote them.
  const plain = WRITTEN.test(text) ? new Date(text) : undefined;
  if (plain?.getUTCDate() === Number(text.slice(8, 10))) return plain;
  return toDate(
    text.replace(
      /(:\d\d(?:\.\d+)?[+-]\d\d)(\d\d)?$/,
      (_, start: string, minutes = '00') => `${start}:${minutes}`,
    ),
  );
}

export function hasZone(text: string): boolean {
  return /:[\d.]+[Z+-]/.test(text);
}
