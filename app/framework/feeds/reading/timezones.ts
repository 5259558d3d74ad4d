import { PlinthError } from '../../plinth-error.js';

/** Turns a wall-clock time, written as if it were UTC, into the moment that it stands for. */
export type Timezone = (wallClock: number) => number;

// Hours from UTC. Names with several meanings, such as IST, are left out, but for those that RFC 822 settles.
// prettier-ignore
const ABBREVIATIONS: ReadonlyMap<string, number> = new Map(Object.entries({
  z: 0, ut: 0, utc: 0, gmt: 0, wet: 0, west: 1, bst: 1, cet: 1, cest: 2, met: 1, mest: 2, mez: 1, mesz: 2,
  eet: 2, eest: 3, msk: 3, wat: 1, sast: 2, eat: 3, pkt: 5, wib: 7, hkt: 8, sgt: 8, awst: 8, jst: 9, kst: 9,
  acst: 9.5, acdt: 10.5, aest: 10, aedt: 11, nzst: 12, nzdt: 13, brt: -3, art: -3, est: -5, edt: -4,
  cst: -6, cdt: -5, mst: -7, mdt: -6, pst: -8, pdt: -7, akst: -9, akdt: -8, hst: -10,
}));
const OFFSET = /^(?:gmt|utc?)? ?([+-])(\d\d??)(?::?((?<=:)\d|[0-5]\d))?$/;
// Intl has meanings of its own for names of three letters, such as Bangladesh for BST. Only Europe's are real zones.
const NOT_FOR_INTL = /^[+-]|^(?![cemw]et)[a-z]{3}$/i;
const HOUR = 3_600_000;

/** The zone that a date names: `+0100`, `GMT-5`, `CEST` or `Europe/Berlin`. */
export function writtenZone(text: string): Timezone | undefined {
  const [, sign, hours, minutes = '0'] = OFFSET.exec(text) ?? [];
  const offset = sign ? Number(`${sign}1`) * (Number(hours) + Number(minutes) / 60) : ABBREVIATIONS.get(text);
  if (offset === undefined) return text.includes('/') ? regionalZone(text) : undefined;
  return Math.abs(offset) < 24 ? (wallClock) => wallClock - Math.round(offset * HOUR) : undefined;
}

/** The zone that the `timezone` option names. */
export function chosenZone(name: string): Timezone {
  const zone = (NOT_FOR_INTL.test(name) ? undefined : regionalZone(name)) ?? writtenZone(name.toLowerCase());
  if (zone) return zone;
  throw new PlinthError(
    'E_INVALID_OPTION',
    `The timezone "${name}" is unknown. Give one such as 'Europe/Berlin' or '+01:00'.`,
  );
}

function regionalZone(timeZone: string): Timezone | undefined {
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
  } catch {
    return undefined;
  }
  const zoneAt = (moment: number): Timezone =>
    writtenZone(/GMT(?:.\d\d:\d\d)?/.exec(format.format(moment))![0].toLowerCase())!;
  // The offset depends on the moment, which depends on the offset. A second round settles it.
  return (wallClock) => zoneAt(zoneAt(wallClock)(wallClock))(wallClock);
}
