import { isThenable } from '../async.js';
import { callSite } from '../call-site.js';
import { isClass } from '../container/token.js';
import { PlinthError } from '../plinth-error.js';

/** Refuses a call whose arguments are not those of `usage`, as habits from other frameworks make them. */
export function assertCall(isRight: boolean, usage: string, place?: string): asserts isRight {
  if (isRight) return;
  throw new PlinthError(
    'E_INVALID_ROUTES',
    `The arguments at ${place ?? callSite() ?? 'the routes'} are not valid. Write ${usage}.`,
  );
}

/** A function or a list in the place of options is a middleware or a handler, which would be dropped. */
export function isOptions(value: unknown): boolean {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Has a callback declare its routes. Those that it declared after an `await` would come too late, and be lost. */
export function runCallback<Builder>(
  define: ((builder: Builder) => unknown) | undefined,
  builder: Builder,
  caller: string,
  place?: string,
): void {
  const invalid = (problem: string): PlinthError =>
    new PlinthError(
      'E_INVALID_ROUTES',
      `The callback of ${caller} (${place ?? callSite() ?? 'the routes'}) ${problem}`,
    );
  if (isClass(define)) throw invalid(`is a class. Write (r) => r.controller(${define.name}).`);
  if (typeof define !== 'function') throw invalid('is no function. Write (r) => { r.get(path, handler); }.');
  if (isThenable(define(builder))) throw invalid('cannot be async. Wait before it.');
}
