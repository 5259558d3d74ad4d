import { kept } from './formats.js';

const DAY = 24 * 60 * 60 * 1000;
const clocks = new Map<string, Intl.DateTimeFormat | null>();

/** Whether `Intl` knows a time zone by this name, such as `Europe/Berlin`. A zone's former names count too. */
export function isTimeZone(name: unknown): name is string {
  return name === 'UTC' || (typeof name === 'string' && clockIn(name) !== null);
}

/** What the zone's clocks show at a moment, as a date whose UTC fields have it. */
export function toWallTime(moment: Date, timeZone: string): Date {
  return new Date(moment.getTime() + offsetAt(moment.getTime(), timeZone));
}

/** The first moment at which the zone's clocks show this time. There is none if they skip it. */
export function fromWallTime(wall: Date, timeZone: string): Date | undefined {
  const shown = wall.getTime();
  const moment = [shown - DAY, shown + DAY]
    .map((near) => shown - offsetAt(near, timeZone))
    .find((candidate) => candidate + offsetAt(candidate, timeZone) === shown);
  return moment === undefined ? undefined : new Date(moment);
}

function offsetAt(moment: number, timeZone: string): number {
  if (timeZone === 'UTC') return 0;
  const [, sign, hours = 0, minutes = 0, seconds = 0] =
    /GMT([+−-])(\d+):(\d+)(?::(\d+))?/.exec(clockIn(timeZone)!.format(moment)) ?? [];
  return (sign === '+' ? 1000 : -1000) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
}

function clockIn(timeZone: string): Intl.DateTimeFormat | null {
  return kept(clocks, timeZone, () => {
    try {
      return new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
    } catch {
      return null;
    }
  });
}
