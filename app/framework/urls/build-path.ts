import { inspect } from 'node:util';
import { encodeComponent, encodePath } from '../http/text/percent-encoding.js';
import { PlinthError } from '../plinth-error.js';
import { LONGEST_VALUE, type Pattern } from './pattern.js';
import type { Placeholder } from './placeholder.js';
import type { Segment } from './segment.js';

type Values = Readonly<Record<string, unknown>>;
type Route = { name: string; pattern: Pattern };

// Browsers resolve these segments away, even when they are percent-encoded.
const DOTS = /^\.\.?$/;

/** The path that matches `pattern` and gives `values` back. It throws where no such path exists. */
export function buildPath(name: string, pattern: Pattern, values: Values): string {
  if (pattern.placeholders.length === 0) return (pattern.fixedPath ??= pathOf(name, pattern, values));
  return pathOf(name, pattern, values);
}

function pathOf(name: string, pattern: Pattern, values: Values): string {
  const lastGiven = pattern.placeholders.findLastIndex(
    (placeholder) => valueOf(placeholder, values) !== undefined,
  );
  const { segments, wide } = pattern.variants.find(({ placeholders }) => placeholders.length > lastGiven)!;
  const route = { name, pattern };
  let path = '';
  for (const segment of segments)
    path += `/${segment.fixed ?? buildSegment(segment, values, segment === wide ? encodeWide : encodeComponent, route)}`;
  return path || '/';
}

function buildSegment(
  segment: Segment,
  values: Values,
  encode: (text: string) => string,
  route: Route,
): string {
  const texts: string[] = [];
  let [plain, encoded] = ['', ''];
  for (const piece of segment.pieces) {
    const text = typeof piece === 'string' ? piece : textOf(piece, values, route);
    if (typeof piece !== 'string') texts.push(text);
    plain += text;
    encoded += typeof piece === 'string' ? encodePath(text) : encode(text);
  }
  const matched = plain.length > LONGEST_VALUE || DOTS.test(plain) ? undefined : segment.split(plain);
  const wrong = texts.findIndex((text, at) => text !== matched?.[at]);
  if (wrong >= 0) throw refused(route, segment.placeholders[wrong]!, texts[wrong]);
  return encoded;
}

function valueOf({ name }: Placeholder, values: Values): unknown {
  const value = values[name];
  return value === null || typeof value === 'function' ? undefined : value;
}

function textOf(placeholder: Placeholder, values: Values, route: Route): string {
  const value = valueOf(placeholder, values);
  if (value === undefined) {
    throw new PlinthError(
      'E_MISSING_ROUTE_PARAM',
      `${describe(route)} needs a value for "${placeholder.name}".`,
    );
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

function refused(route: Route, { name }: Placeholder, value: unknown): PlinthError {
  const shown = inspect(value, { maxStringLength: 80, depth: 0 });
  return new PlinthError('E_INVALID_ROUTE_PARAM', `${describe(route)} cannot take ${shown} for "${name}".`);
}

function describe({ name, pattern }: Route): string {
  return `Route '${name}' (${pattern.text})`;
}
