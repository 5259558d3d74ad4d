import { phrase } from '../../wording/wording.js';
import { HttpError } from '../http-error.js';
import type { RequestLimits } from '../incoming/limits.js';
import type { HeaderBag } from '../message/header-bag.js';
import { keysOf, type Field } from '../parsers/field-tree.js';

/** The most bytes of files that are read and thrown away, to get at the text behind them. */
export const MOST_SKIPPED = 256 * 1024 ** 2;

/** A file input that has sent too much. */
export interface Excess {
  /** The keys of its name, without the empty one of `photos[]`. */
  path: string[];
  measure: 'fileSize' | 'files';
  limit: number;
}

export type RefuseFiles = (excess: readonly Excess[]) => HttpError;

/** Whether a person waits for the answer in a browser. Any other client is best served by a prompt refusal. */
export function comesFromPage(headers: HeaderBag): boolean {
  const accept = headers.line('Accept');
  if (/json/i.test(accept)) return false;
  return accept.includes('text/html') || headers.has('Referer') || headers.has('HX-Request');
}

/** What is over the limits, once for each name, given the size of each file that was sent. */
export function excessIn(sizes: Field<number>[], limits: RequestLimits | undefined): Excess[] | undefined {
  if (!limits) return undefined;
  const measures = new Map<string, Excess['measure']>();
  for (const [at, [name, size]] of sizes.entries()) {
    if (size > limits.fileSize) measures.set(name, 'fileSize');
    else if (at === Math.floor(limits.files)) measures.set(name, 'files');
  }
  if (measures.size === 0) return undefined;
  return Array.from(measures, ([name, measure]) => ({
    path: keysOf(name),
    measure,
    limit: limits[measure],
  }));
}

export function formTooLargeForPage(cause: unknown): HttpError {
  return new HttpError(413, phrase('upload.formTooLarge'), { code: 'limit_exceeded', cause });
}
