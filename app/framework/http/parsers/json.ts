import { messageOf } from '../../plinth-error.js';
import { phrase } from '../../wording/wording.js';
import { BadRequestError } from '../http-error.js';
import type { Allowance } from '../incoming/limits.js';

export function parseJson(text: string, allowance: Allowance): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (cause) {
    if (text.trim() === '') return null;
    throw new BadRequestError(phrase('body.invalidJson', { detail: messageOf(cause) }), {
      code: 'invalid_json',
      cause,
    });
  }
  allowance.check('depth', inspect(value, allowance.limits.depth));
  return value;
}

/**
 * Gives the depth, and looks no further than one level past `room`. It drops `__proto__` keys, which would change a
 * prototype once the value is merged.
 */
function inspect(value: unknown, room: number): number {
  if (typeof value !== 'object' || value === null) return 0;
  if (room < 1) return 1;
  let deepest = 0;
  if (Array.isArray(value)) {
    for (const item of value) deepest = Math.max(deepest, inspect(item, room - 1));
  } else {
    for (const key in value) {
      if (key === '__proto__') Reflect.deleteProperty(value, key);
      else deepest = Math.max(deepest, inspect((value as Record<string, unknown>)[key], room - 1));
    }
  }
  return deepest + 1;
}
