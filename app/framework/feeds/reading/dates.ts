import { dayOf } from './days.js';
import { chosenZone, writtenZone, type Timezone } from './timezones.js';

/** Gives the first of several spellings that can be read. */
export type DateReader = (...texts: (string | undefined)[]) => Date | undefined;

/** The named groups of `TIME`. */
type Time = Partial<Record<string, string>>;

const LONGEST_DATE = 100;
const UNIX_TIME = /^\d{10}(?:\d{3})?$/;
const COMPACT = /^(\d{4})(\d\d)(\d\d)(?:t?(\d\d)(\d\d)(\d\d))?(?=$|[ z+-])/;
const DAY_WITH_OFFSET = /^([^:t]*\d|[^:]*\s\d{4})(\+\d\d:?\d\d|-\d\d:\d\d| [+-]\d{4})$/;
// Chinese, Japanese and Korean put AM and PM before the time.
const LEADING_AM = /(?:上午|凌晨|午前|오전) ?(\d+:[\d:]+)/;
const LEADING_PM = /(?:下午|晚上|午後|오후) ?(\d+:[\d:]+)/;

const CLOCK = /(?<![\d:+])(?<hours>\d\d?):(?<minutes>\d\d?)(?::(?<seconds>\d\d?)(?:[.,](?<fraction>\d+))?)?/;
const HALF = /(?: ?(?<half>[ap])\.?m\b\.?)?(?: uhr)?/;
// An offset counts for more than a name before it: `CST +0800` is in China.
const ZONE = /(?: ?(?:(?:[a-z]+ ?)?(?<offset>[+-]\d[\d:]*)|(?<name>[a-z]+(?:\/[a-z_-]+)*)))?/;
const TIME = new RegExp(`${CLOCK.source}${HALF.source}${ZONE.source}(?<after>.*)`);

/**
 * Reads dates as feeds spell them. `Date.parse` would use the machine's timezone, know only English, and find
 * a date in almost any text. Whatever is in doubt is absent.
 */
export function dateReader(timezone: string | undefined): DateReader {
  const assumed = timezone === undefined ? undefined : chosenZone(timezone);
  return (...texts) => {
    for (const text of texts) {
      const moment = text && text.length < LONGEST_DATE ? momentOf(normalized(text), assumed) : undefined;
      // A moment of 0 is what a feed has where its database has no date.
      if (moment) return new Date(moment);
    }
    return undefined;
  };
}

/** In lower case, without remarks in brackets, and with any time in the form that `TIME` finds. */
function normalized(written: string): string {
  return written
    .normalize('NFKC')
    .toLowerCase()
    .replaceAll(/\([^)]*\)|\[[^\]]*\]|\s+/g, ' ')
    .replaceAll('−', '-')
    .trim()
    .replace(LEADING_AM, '$1 am')
    .replace(LEADING_PM, '$1 pm')
    .replace(DAY_WITH_OFFSET, '$1 0:00$2')
    .replace(COMPACT, (_, y, m, d, h = '0', min = '0', s = '0') => `${y}-${m}-${d} ${h}:${min}:${s}`);
}

function momentOf(text: string, assumed: Timezone | undefined): number | undefined {
  if (UNIX_TIME.test(text)) return Number(text.padEnd(13, '0'));

  const match = TIME.exec(text);
  const time: Time = match?.groups ?? {};
  const [before, after] = [text.slice(0, match?.index), time.after ?? ''];
  const zone = time.offset ?? time.name;
  // Digits right after the time are part of the day, as in `Mar 5 10:00 2024`, or else an offset with no sign.
  const mayBeComplete = zone !== undefined || !/\d/.test(after);
  const day = (mayBeComplete ? dayOf(before) : undefined) ?? dayOf(`${before} ${after}`);
  const sinceMidnight = millisecondsOf(time);
  if (!day || sinceMidnight === undefined) return undefined;

  const wallClock = Date.UTC(day[0], day[1] - 1, day[2]) + sinceMidnight;
  if (zone) return (writtenZone(zone) ?? assumed)?.(wallClock);
  return assumed?.(wallClock) ?? wallClock;
}

/** Absent for a time that no clock shows. `24:00` and `14:30 PM` pass. */
function millisecondsOf(time: Time): number | undefined {
  let hours = Number(time.hours ?? 0);
  const minutes = Number(time.minutes ?? 0);
  const seconds = Number(time.seconds ?? 0);
  if (hours * 60 + minutes > 24 * 60 || minutes > 59 || seconds > 60) return undefined;
  if (time.half === 'a' && hours > 12) return undefined;

  if (time.half === 'a' && hours === 12) hours = 0;
  if (time.half === 'p' && hours < 12) hours += 12;
  const fraction = Number((time.fraction ?? '').padEnd(3, '0').slice(0, 3));
  return ((hours * 60 + minutes) * 60 + seconds) * 1000 + fraction;
}
