import { inspect } from 'node:util';
import { PlinthError } from '../plinth-error.js';

const SELECTOR = /^\/?[^\s/<>*[\]@]+(?:\/[^\s/<>*[\]@]+)*$/;

/** Which elements are records: `job` anywhere, `jobs/job` under that parent, `/source/job` from the root. */
export class RecordSelector {
  readonly #steps: string[];
  readonly #fromRoot: boolean;

  constructor(selector: string) {
    if (typeof selector !== 'string' || !SELECTOR.test(selector)) {
      throw new PlinthError(
        'E_INVALID_OPTION',
        `record is ${inspect(selector)}. Give an element's name, such as 'job', or a path, such as 'jobs/job'.`,
      );
    }
    this.#fromRoot = selector.startsWith('/');
    this.#steps = selector.split('/').filter(Boolean);
  }

  matches(path: readonly string[]): boolean {
    return this.#fits(path, isSame);
  }

  /** The selector as the document spells it, where `path` would match but for case or prefixes. */
  spellingIn(path: readonly string[]): string | undefined {
    if (!this.#fits(path, isAlike)) return undefined;
    return (this.#fromRoot ? '/' : '') + path.slice(-this.#steps.length).join('/');
  }

  #fits(path: readonly string[], agree: (step: string, name: string) => boolean): boolean {
    const above = path.length - this.#steps.length;
    if (above < 0 || (above > 0 && this.#fromRoot)) return false;
    return this.#steps.every((step, at) => agree(step, path[above + at]!));
  }
}

function isSame(one: string, other: string): boolean {
  return one === other;
}

/** Whether two names differ at most in case and prefix. */
export function isAlike(one: string, other: string): boolean {
  return bareName(one) === bareName(other);
}

export function bareName(name: string): string {
  return name.slice(name.indexOf(':') + 1).toLowerCase();
}
