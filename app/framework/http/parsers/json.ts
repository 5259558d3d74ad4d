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
  if (typeof value === 'object' && value !== null) allowance.check('depth', inspect(value, 1, allowance));
  return value;
}

/** Gives the depth, and drops `__proto__` keys, which would change a prototype once the value is merged. */
function inspect(value: object, depth: number, allowance: Allowance): number {
  if (depth > allowance.limits.depth) return depth;
  let deepest = depth;
  const visit = (child: unknown): void => {
    if (typeof child === 'object' && child !== null)
      deepest = Math.max(deepest, inspect(child, depth + 1, allowance));
  };
  if (Array.isArray(value)) {
    value.forEach(visit);
    return deepest;
  }
  for (const key in value) {
    if (key === '__proto__') Reflect.deleteProperty(value, key);
    else visit((value as Record<string, unknown>)[key]);
  }
  return deepest;
}
