import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { OwnKey } from '../wording/english/index.js';
import { ENGLISH, phrase, type Phrase } from '../wording/wording.js';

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
  /** Set by a check of Plinth's own. */
  phrase?: Phrase;
  /** Likewise, for a message that has the field's label. */
  problem?: (label: Phrase) => Phrase;
}

const ZOD_DEFAULTS = [
  /^(?:Invalid (?:input|option)|Too (?:small|big))(?:: expected |: more than one option|$)/,
  /^Invalid (?:string|number): must /,
  /^Invalid (?:key|value) in (?:record|map|set)$/,
  /^Invalid discriminator value\. Expected /,
  /^Unrecognized keys?: "/,
];
const TYPES: Record<string, OwnKey> = {
  string: 'validation.type.text',
  number: 'validation.type.number',
  int: 'validation.type.integer',
  bigint: 'validation.type.integer',
  boolean: 'validation.type.boolean',
  date: 'validation.type.date',
  array: 'validation.type.list',
  tuple: 'validation.type.list',
  object: 'validation.type.object',
  record: 'validation.type.object',
  file: 'validation.type.file',
  UploadedFile: 'validation.type.file',
};
const UNITS: Record<string, 'characters' | 'items' | 'bytes'> = {
  string: 'characters',
  array: 'items',
  set: 'items',
  file: 'bytes',
};
/** The formats that have a message of their own, with what zod calls them. */
const FORMATS = {
  email: 'email address',
  url: 'URL',
  date: 'ISO date',
  time: 'ISO time',
  datetime: 'ISO datetime',
  duration: 'ISO duration',
  e164: 'E.164 number',
  ipv4: 'IPv4 address',
  ipv6: 'IPv6 address',
  cidrv4: 'IPv4 range',
  cidrv6: 'IPv6 range',
  currency_code: 'currency code',
  lowercase: 'lowercase',
  uppercase: 'uppercase',
  mac: 'MAC address',
  base64: 'base64-encoded string',
  base64url: 'base64url-encoded string',
  json_string: 'JSON string',
  credit_card: 'credit card number',
};

/** Whether the message is one of zod's in English. One of the schema's own, or in another language, is not. */
export function isDefault({ message, format }: Issue): boolean {
  if (ZOD_DEFAULTS.some((pattern) => pattern.test(message))) return true;
  if (!format) return false;
  const names = isNamed(format) ? [FORMATS[format]] : [format, format.toUpperCase()];
  return names.some((name) => message === `Invalid ${name}`);
}

/** What is wrong with the field that has this label. */
export function problemOf(issue: Issue, label: Phrase): Phrase {
  if (issue.problem) return issue.problem(label);
  const [key, values] = messageFor(issue);
  return phrase(key, { label, ...values });
}

type Said = [key: OwnKey, values?: object];

function messageFor(issue: Issue): Said {
  const { code, expected = '', values = issue.options, keys = [] } = issue;
  if (code === 'invalid_type' && TYPES[expected]) return [TYPES[expected]];
  if (values?.length) return ['validation.oneOf', { choices: anyOf(values.map(String)) }];
  if (code === 'too_small' || code === 'too_big') return boundOf(issue);
  if (code === 'not_multiple_of') return ['validation.multipleOf', { divisor: numberIn(issue.divisor!) }];
  if (code === 'invalid_format') return formatOf(issue);
  if (code === 'invalid_key') return ['validation.invalidKey'];
  if (code === 'unrecognized_keys')
    return ['validation.unknownKeys', { keys: anyOf(keys.map((key) => `"${key}"`)) }];
  return ['validation.invalid'];
}

function boundOf({ code, origin = '', minimum, maximum, inclusive = true, exact }: Issue): Said {
  const isLow = code === 'too_small';
  const limit = (isLow ? minimum : maximum)!;
  const [included, excluded] = isLow ? (['atLeast', 'moreThan'] as const) : (['atMost', 'lessThan'] as const);
  const side = inclusive ? included : excluded;
  if (origin === 'date') return [`validation.date.${side}`, { limit: momentIn(new Date(Number(limit))) }];
  const unit = UNITS[origin];
  if (!unit)
    return [`validation.number.${exact ? 'exactly' : side}`, { limit: numberIn(limit as number | bigint) }];
  const step = inclusive ? 0 : isLow ? 1 : -1;
  return [`validation.${unit}.${exact ? 'exactly' : included}`, { limit: Number(limit) + step }];
}

function formatOf({ format = '', prefix, suffix, includes, message }: Issue): Said {
  if (format === 'starts_with') return ['validation.startsWith', { text: String(prefix) }];
  if (format === 'ends_with') return ['validation.endsWith', { text: String(suffix) }];
  if (format === 'includes') return ['validation.includes', { text: String(includes) }];
  if (format === 'regex' || message === 'Invalid input') return ['validation.pattern'];
  if (isNamed(format)) return [`validation.format.${format}`];
  return ['validation.format.other', { format: message.replace('Invalid ', '') }];
}

function isNamed(format: string): format is keyof typeof FORMATS {
  return Object.hasOwn(FORMATS, format);
}

function anyOf(choices: string[]): Phrase {
  return (wording) =>
    choices
      .slice(1)
      .reduce((first, second) => wording.say('validation.or', { first, second }), choices[0] ?? '');
}

function numberIn(number: number | bigint): Phrase {
  return ({ formats }) => formats.number(number, { maximumFractionDigits: 20 });
}

/** Midnight in UTC stands for a day, as a date input's value does. */
function momentIn(moment: Date): Phrase {
  const text = moment.toISOString().replace(/T00:00:00\.000Z$/, '');
  return (wording) => {
    if (wording === ENGLISH) return text.replace(/T(\d\d:\d\d)(?::00|(:\d\d))\.\d+Z$/, ' $1$2 UTC');
    return wording.formats.date(text, {
      dateStyle: 'medium',
      ...(text.includes('T') && { timeStyle: 'long' }),
    });
  };
}
