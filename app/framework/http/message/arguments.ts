import { PlinthError } from '../../plinth-error.js';

/** For a caller whose types were not checked. It names the value's kind alone, as the value may be a secret. */
export function wrongArgument(code: `E_${string}`, wanted: string, given: unknown): PlinthError {
  return new PlinthError(code, `${wanted}, but got ${kindOf(given)}.`);
}

/** Whether a value's own properties are what it holds, unlike those of a list, a `Map` or `Headers`. */
export function isRecord(value: unknown): boolean {
  return typeof value === 'object' && value !== null && !(Symbol.iterator in value);
}

/** Options may be left out. Anything else in their place would be ignored without a word. */
export function assertOptions(options: unknown, example: string): void {
  if (options === undefined || options === null || isRecord(options)) return;
  throw wrongArgument('E_INVALID_OPTION', `Give the options as an object, such as ${example}`, options);
}

function kindOf(value: unknown): string {
  if (value === undefined || value === null) return String(value);
  return `a value of type ${typeof value === 'object' ? (value.constructor?.name ?? 'Object') : typeof value}`;
}
