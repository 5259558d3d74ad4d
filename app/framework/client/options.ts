import { inspect } from 'node:util';
import { PlinthError } from '../plinth-error.js';

/** Node fires a longer timer at once. */
export const LONGEST_TIMER = 2 ** 31 - 1;

/** `defaults`, with those numbers changed that `given` sets. */
export function numbersFrom<Name extends string>(
  defaults: Readonly<Record<Name, number>>,
  given: Partial<Record<NoInfer<Name>, number | undefined>>,
): Record<Name, number> {
  const merged: Record<Name, number> = { ...defaults };
  for (const name of Object.keys(defaults) as Name[]) {
    const value = given[name] ?? defaults[name];
    if (typeof value !== 'number' || !(value >= 0)) {
      throw new PlinthError('E_INVALID_OPTION', `${name} is ${inspect(value)}. Give a number, 0 or more.`);
    }
    merged[name] = value;
  }
  return merged;
}
