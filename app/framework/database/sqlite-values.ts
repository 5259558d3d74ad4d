import { toStorable } from './engine.js';

export type Conversion = (value: unknown) => unknown;

const ZONELESS_TIME = /^\d{4}-\d\d-\d\d[T ][\d:.]+$/;

// SQLite has none of these types, so a column that is declared as one is converted to what PostgreSQL gives.
const CONVERSIONS = new Map<string, Conversion>([
  ['boolean', Boolean],
  ['json', fromJson],
  ['jsonb', fromJson],
  ['date', (value) => (typeof value === 'string' ? value.replace(/(?<=^\d{4}-\d\d-\d\d)[T ].*/, '') : value)],
  ['timestamp', fromTimestamp],
  ['timestamptz', fromTimestamp],
]);

export function conversionFor(declaredType: string | null): Conversion | undefined {
  return CONVERSIONS.get(declaredType?.toLowerCase().replace(/\s*\(.*/, '') ?? '');
}

export function toSqlite(value: unknown): unknown {
  // better-sqlite3 binds every number as a real, and a text column would store 7 as "7.0".
  if (typeof value === 'boolean' || Number.isSafeInteger(value)) return BigInt(value as number);
  return toStorable(value);
}

function fromJson(value: unknown): unknown {
  try {
    return typeof value === 'string' ? JSON.parse(value) : value;
  } catch {
    // SQLite stores any text, and one such row must not fail every query that meets it.
    return value;
  }
}

function fromTimestamp(value: unknown): unknown {
  if (typeof value !== 'string') return value;
  return new Date(ZONELESS_TIME.test(value) ? `${value.replace(' ', 'T')}Z` : value).toJSON() ?? value;
}
