/**
 * A mistake in how the application is written or set up. The code is stable; the message names the place and
 * the fix.
 */
export class PlinthError extends Error {
  override name = 'PlinthError';

  constructor(
    readonly code: `E_${string}`,
    message: string,
    options?: ErrorOptions,
  ) {
    super(`${code}: ${message}`, options);
  }
}

/** The text of anything that was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a system or library error, such as `ENOENT`. */
export function codeOf(error: unknown): unknown {
  return error instanceof Error && 'code' in error ? error.code : undefined;
}

/** A sentence that offers the known names which start or end most like `wrong`. */
export function suggestion(wrong: string, known: Iterable<string>): string {
  const likeness = (name: string): number => {
    let [start, end] = [0, 0];
    while (start < name.length && name[start] === wrong[start]) start++;
    while (end < name.length && name.at(-1 - end) === wrong.at(-1 - end)) end++;
    return start + end;
  };
  const nearest = [...known].toSorted((a, b) => likeness(b) - likeness(a)).slice(0, 3);
  return nearest.length > 0 ? ` The nearest: ${nearest.map((name) => `'${name}'`).join(', ')}.` : '';
}
