import { inspect } from 'node:util';
import type { ServerRequest } from '../http/server-request.js';
import { PlinthError } from '../plinth-error.js';
import {
  argon2Hasher,
  decoyOf,
  matches,
  mayBeMistyped,
  scryptHasher,
  type Hasher,
  type PasswordCost,
} from './hashes.js';
import { Turns } from './turns.js';

/** The defaults are OWASP's minimum. */
export interface Argon2Options {
  algorithm: 'argon2id';
  /** In KiB. Default 19,456. */
  memory?: number;
  /** Default 2. */
  passes?: number;
  /** How many passwords may wait for their turn. One more is a 503. Default 200. */
  maxWaiting?: number;
}

const OWASP_SCRYPT: PasswordCost = { ln: 17, r: 8, p: 1 };

/** Hashes passwords. Each hash names its own algorithm and cost, so both can change without locking anyone out. */
export class Passwords {
  readonly #hasher: Hasher;
  readonly #turns: Turns;

  /** The default is scrypt at OWASP's minimum, N = 2^17, r = 8, p = 1, which takes 128 MiB for each hash. */
  constructor(options: Argon2Options | PasswordCost = OWASP_SCRYPT) {
    if ('ln' in options) {
      this.#hasher = scryptHasher(options);
      this.#turns = new Turns(1, Infinity);
      return;
    }
    const { algorithm, memory = 19_456, passes = 2, maxWaiting = 200 } = options;
    if (algorithm !== 'argon2id') throw invalid('algorithm', "'argon2id'", algorithm);
    assertWithin('memory in KiB', memory, 1024, 2 ** 21);
    assertWithin('passes', passes, 1, 100);
    assertWithin('maxWaiting', maxWaiting, 0, 100_000);
    this.#hasher = argon2Hasher(memory, passes);
    this.#turns = new Turns(2, maxWaiting);
  }

  /** Gives a PHC string. With a `request`, the work is skipped if its client leaves while it waits. */
  hash(password: string, request?: ServerRequest): Promise<string> {
    return this.#turns.take(() => this.#hasher.hash(password), request);
  }

  /** Pass `undefined` for an unknown user: the answer is false, and takes as long as any other. */
  verify(password: string, hash: string | null | undefined, request?: ServerRequest): Promise<boolean> {
    return this.#turns.take(() => matches(password, hash || decoyOf(this.#hasher)), request);
  }

  /** Whether a hash has another algorithm or cost. Ask at login, with the password that has matched. */
  needsRehash(hash: string, password = ''): boolean {
    return !hash.startsWith(this.#hasher.prefix) && !mayBeMistyped(password, hash);
  }
}

function assertWithin(name: string, value: number, least: number, most: number): void {
  if (!Number.isInteger(value) || value < least || value > most)
    throw invalid(name, `a whole number from ${least} to ${most}`, value);
}

function invalid(name: string, wanted: string, value: unknown): PlinthError {
  return new PlinthError(
    'E_INVALID_OPTION',
    `The passwords' ${name} must be ${wanted}, not ${inspect(value)}.`,
  );
}
