import type { StandardSchemaV1 } from '@standard-schema/spec';

/** What zod adds to an issue. */
export interface Issue extends StandardSchemaV1.Issue {
  code?: string;
  expected?: string;
  origin?: string;
  minimum?: number | bigint | Date;
  maximum?: number | bigint | Date;
  inclusive?: boolean;
  exact?: boolean;
  values?: unknown[];
  options?: unknown[];
  keys?: string[];
  divisor?: number | bigint;
  format?: string;
  prefix?: string;
  suffix?: string;
  includes?: string;
}

const ZOD_DEFAULTS = [
  /^(?:Invalid (?:input|option)|Too (?:small|big))(?:: expected |: more than one option|$)/,
  /^Invalid (?:string|number): must /,
  /^Invalid (?:key|value) in (?:record|map|set)$/,
  /^Invalid discriminator value\. Expected /,
  /^Unrecognized keys?: "/,
];
const KINDS: Record<string, string> = {
  string: 'text',
  number: 'a number',
  int: 'a whole number',
  bigint: 'a whole number',
  boolean: 'true or false',
  date: 'a date',
  array: 'a list',
  tuple: 'a list',
  object: 'an object',
  record: 'an object',
  file: 'a file',
  UploadedFile: 'a file',
};
const UNITS: Record<string, string> = { string: 'character', array: 'item', set: 'item', file: 'byte' };
/** What zod calls a format, where that is not its code, and what a person is asked for. */
const FORMATS: Record<string, [zodName: string, wanted?: string]> = {
  email: ['email address', 'an email address, such as name@example.com'],
  url: ['URL', 'a web address, such as https://example.com'],
  date: ['ISO date', 'a date, such as 2030-01-31'],
  time: ['ISO time', 'a time, such as 09:30'],
  datetime: ['ISO datetime', 'a date and a time, such as 2030-01-31T09:30:00Z'],
  duration: ['ISO duration', 'a duration, such as PT1H30M'],
  e164: ['E.164 number', 'a phone number with its country code, such as +12025550123'],
  ipv4: ['IPv4 address', 'an IPv4 address, such as 192.0.2.1'],
  ipv6: ['IPv6 address', 'an IPv6 address, such as 2001:db8::1'],
  cidrv4: ['IPv4 range', 'an IPv4 range, such as 192.0.2.0/24'],
  cidrv6: ['IPv6 range', 'an IPv6 range, such as 2001:db8::/32'],
  currency_code: ['currency code', 'a currency code, such as EUR'],
  lowercase: ['lowercase', 'in lower case'],
  uppercase: ['uppercase', 'in upper case'],
  mac: ['MAC address'],
  base64: ['base64-encoded string'],
  base64url: ['base64url-encoded string'],
  json_string: ['JSON string'],
  credit_card: ['credit card number'],
};

/** Whether the message is one of zod's in English. One of the schema's own, or in another language, is not. */
export function isDefault({ message, format }: Issue): boolean {
  if (ZOD_DEFAULTS.some((pattern) => pattern.test(message))) return true;
  if (!format) return false;
  const names = FORMATS[format]?.slice(0, 1) ?? [format, format.toUpperCase()];
  return names.some((name) => message === `Invalid ${name}`);
}

/** What is wrong, as the words that follow a field's label. */
export function problemOf(issue: Issue): string {
  const { code, expected = '', values = issue.options, keys = [] } = issue;
  if (code === 'invalid_type' && KINDS[expected]) return `must be ${KINDS[expected]}`;
  if (values?.length) return `must be ${values.map(String).join(' or ')}`;
  if (code === 'too_small' || code === 'too_big') return boundOf(issue);
  if (code === 'not_multiple_of') return `must be a multiple of ${written(issue.divisor!)}`;
  if (code === 'invalid_format') return formatOf(issue);
  if (code === 'invalid_key') return 'is not an allowed name';
  if (code === 'unrecognized_keys') return `cannot have ${keys.map((key) => `"${key}"`).join(' or ')}`;
  return 'is not valid';
}

function boundOf({ code, origin = '', minimum, maximum, inclusive = true, exact }: Issue): string {
  const isLow = code === 'too_small';
  const limit = (isLow ? minimum : maximum)!;
  if (origin === 'date') {
    const side = isLow ? 'later' : 'earlier';
    const moment = new Date(Number(limit))
      .toISOString()
      .replace(/T00:00:00\.000Z$/, '')
      .replace(/T(\d\d:\d\d)(?::00|(:\d\d))\.\d+Z$/, ' $1$2 UTC');
    return inclusive ? `must be ${moment} or ${side}` : `must be ${side} than ${moment}`;
  }
  const [included, excluded] = isLow ? ['at least', 'more than'] : ['at most', 'less than'];
  const bound = `${exact ? 'exactly' : inclusive ? included : excluded} ${written(limit as number | bigint)}`;
  return UNITS[origin] ? `must have ${bound} ${UNITS[origin]}${limit === 1 ? '' : 's'}` : `must be ${bound}`;
}

function formatOf({ format = '', prefix, suffix, includes, message }: Issue): string {
  if (format === 'starts_with') return `must start with "${prefix}"`;
  if (format === 'ends_with') return `must end with "${suffix}"`;
  if (format === 'includes') return `must contain "${includes}"`;
  if (format === 'regex' || message === 'Invalid input') return 'is not in the right format';
  return `must be ${FORMATS[format]?.[1] ?? message.replace('Invalid', 'a valid')}`;
}

function written(number: number | bigint): string {
  return number.toLocaleString('en', { maximumFractionDigits: 20 });
}
