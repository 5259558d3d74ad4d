import { PlinthError } from '../plinth-error.js';

/** Ends the process after a failed start. A known mistake gets its message alone, and anything else its stack. */
export function exitOnFailure(error: unknown): never {
  console.error(error instanceof PlinthError ? error.message : error);
  process.exit(1);
}
