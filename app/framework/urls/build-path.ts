import { inspect } from 'node:util';
import { encodeComponent, encodePath } from '../http/text/percent-encoding.js';
import { PlinthError } from '../plinth-error.js';
import { LONGEST_VALUE, type Pattern } from './pattern.js';
import type { Placeholder } from './placeholder.js';
import type { Segment } from './segment.js';

type Values = Readonly<Record<string, unknown>>;

// Browsers resolve these segments away, even when they are percent-encoded.
const DOTS = /^\.\.?$/;

/** The path that matches `pattern` and gives `values` back. It throws where no such path exists. */
export function buildPath(name: string, pattern: Pattern, values: Values): string {
  const lastGiven = pattern.placeholders.findLastIndex(
    (placeholder) => valueOf(placeholder, values) !== undefined,
  );
  const { segments, wide } = pattern.variants.find(({ placeholders }) => placeholders.length > lastGiven)!;
  let path = '';
  for (const segment of segments) {
    const encode = segment === wide ? encodeWide : encodeComponent;
    path += `/${buildSegment(segment, values, encode, `Route '${name}' (${pattern.text})`)}`;
  }
  return path || '/';
}

function buildSegment(
  segment: Segment,
  values: Values,
  encode: (text: string) => string,
  route: string,
): string {
  const texts = segment.placeholders.map((placeholder) => textOf(placeholder, values, route));
  const fill = (fixed: (text: string) => string, value: (text: string) => string): string =>
    segment.pieces
      .map((piece) =>
        typeof piece === 'string' ? fixed(piece) : value(texts[segment.placeholders.indexOf(piece)]!),
      )
      .join('');
  if (texts.length === 0) return fill(encodePath, String);

  const plain = fill(String, String);
  const matched = plain.length > LONGEST_VALUE || DOTS.test(plain) ? undefined : segment.split(plain);
  const wrong = texts.findIndex((text, at) => text !== matched?.[at]);
  if (wrong >= 0) throw refused(route, segment.placeholders[wrong]!, texts[wrong]);
  return fill(encodePath, encode);
}

function valueOf({ name }: Placeholder, values: Values): unknown {
  const value = values[name];
  return value === null || typeof value === 'function' ? undefined : value;
}

function textOf(placeholder: Placeholder, values: Values, route: string): string {
  const value = valueOf(placeholder, values);
  if (value === undefined) {
    throw new PlinthError('E_MISSING_ROUTE_PARAM', `${route} needs a value for "${placeholder.name}".`);
  }
  const text =
    ['string', 'bigint', 'boolean'].includes(typeof value) || Number.isFinite(value)
      ? `${value as string}`
      : '';
  if (text === '' || (placeholder.kind === 'int' && !Number.isSafeInteger(Number(text)))) {
    throw refused(route, placeholder, value);
  }
  return text;
}

/** Slashes stay as they are, unless that would make a segment that does not survive the trip. */
function encodeWide(text: string): string {
  const parts = text.split('/');
  return parts.map(encodeComponent).join(parts.some((part) => part === '' || DOTS.test(part)) ? '%2F' : '/');
}

function refused(route: string, { name }: Placeholder, value: unknown): PlinthError {
  const shown = inspect(value, { maxStringLength: 80, depth: 0 });
  return new PlinthError('E_INVALID_ROUTE_PARAM', `${route} cannot take ${shown} for "${name}".`);
}
