import { messageOf } from '../../plinth-error.js';
import { BadRequestError } from '../http-error.js';
import type { Allowance } from '../limits.js';

export function parseJson(text: string, allowance: Allowance): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (cause) {
    if (text.trim() === '') return null;
    throw new BadRequestError(`The body is not valid JSON: ${messageOf(cause)}.`, {
      code: 'invalid_json',
      cause,
    });
  }
  inspect(value, 1, allowance);
  return value;
}

/** Checks the depth, and drops `__proto__` keys, which would change a prototype once the value is merged. */
function inspect(value: unknown, depth: number, allowance: Allowance): void {
  if (typeof value !== 'object' || value === null) return;
  allowance.check('depth', depth);
  if (Object.hasOwn(value, '__proto__')) Reflect.deleteProperty(value, '__proto__');
  for (const child of Array.isArray(value) ? value : Object.values(value))
    inspect(child, depth + 1, allowance);
}
