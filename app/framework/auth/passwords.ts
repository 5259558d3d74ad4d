import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { PlinthError } from '../plinth-error.js';

/** scrypt's parameters. `ln` is the base-2 logarithm of N. */
export interface PasswordCost {
  ln: number;
  r: number;
  p: number;
}

const OWASP_COST: PasswordCost = { ln: 17, r: 8, p: 1 };
const FORMAT = /^\$scrypt\$ln=(\d+),r=(\d+),p=(\d+)\$([\w+/]+)\$([\w+/]{22,})$/;
const KEY_BYTES = 32;

/** Hashes passwords with scrypt. Each hash names its own cost, so the cost can rise without locking anyone out. */
export class Passwords {
  readonly #cost: PasswordCost;
  #queue: Promise<unknown> = Promise.resolve();

  /** The default is OWASP's minimum, N = 2^17, r = 8, p = 1, which takes 128 MiB for each hash. */
  constructor(cost: PasswordCost = OWASP_COST) {
    this.#cost = cost;
  }

  /** Gives a PHC string: `$scrypt$ln=17,r=8,p=1$salt$hash`. */
  async hash(password: string): Promise<string> {
    const salt = randomBytes(16);
    const key = await this.#derive(password, salt, this.#cost, KEY_BYTES);
    return this.#prefix + [salt, key].map((bytes) => bytes.toString('base64').replace(/=+$/, '')).join('$');
  }

  /** Pass `undefined` for an unknown user: the answer is false, and takes as long as any other. */
  async verify(password: string, hash: string | null | undefined): Promise<boolean> {
    if (!hash) return this.hash(password).then(() => false);
    const [, ln, r, p, salt = '', key] = FORMAT.exec(hash) ?? [];
    if (key === undefined)
      throw new PlinthError('E_UNKNOWN_HASH', 'The stored password is not a $scrypt$ hash.');
    const expected = Buffer.from(key, 'base64');
    const cost = { ln: Number(ln), r: Number(r), p: Number(p) };
    return timingSafeEqual(
      await this.#derive(password, Buffer.from(salt, 'base64'), cost, expected.length),
      expected,
    );
  }

  /** Whether a hash was made at another cost. Hash the password again when its user next logs in. */
  needsRehash(hash: string): boolean {
    return !hash.startsWith(this.#prefix);
  }

  get #prefix(): string {
    const { ln, r, p } = this.#cost;
    return `$scrypt$ln=${ln},r=${r},p=${p}$`;
  }

  /** One at a time: a burst of logins would otherwise take all of Node's worker threads, which files need too. */
  #derive(password: string, salt: Buffer, { ln, r, p }: PasswordCost, length: number): Promise<Buffer> {
    const options = { N: 2 ** ln, r, p, maxmem: 256 * r * (2 ** ln + p) };
    // Keyboards differ in how they compose a letter such as é.
    const run = (): Promise<Buffer> =>
      new Promise((resolve, reject) =>
        scrypt(password.normalize('NFKC'), salt, length, options, (error, key) =>
          error ? reject(error) : resolve(key),
        ),
      );
    const derived = this.#queue.then(run);
    this.#queue = derived.catch(() => {});
    return derived;
  }
}
