// The formats of stored passwords.
import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { load } from '../commonjs.js';
import { PlinthError } from '../plinth-error.js';

/** scrypt's parameters. `ln` is the base-2 logarithm of N. */
export interface PasswordCost {
  ln: number;
  r: number;
  p: number;
}

export interface Hasher {
  /** How each of its hashes starts: with the algorithm and the cost. */
  prefix: string;
  hash(password: string): Promise<string>;
}

const SCRYPT = /^\$scrypt\$ln=(\d+),r=(\d+),p=(\d+)\$([\w+/]+)\$([\w+/]{22,})$/;
const ARGON2 = /^\$argon2id?\$v=19\$m=\d+,t=\d+,p=\d+\$[\w+/]{11,}\$[\w+/]{22,}$/;
const BCRYPT = /^\$2[aby]\$\d\d\$[./A-Za-z\d]{53}$/;

export function scryptHasher(cost: PasswordCost): Hasher {
  const prefix = `$scrypt$ln=${cost.ln},r=${cost.r},p=${cost.p}$`;
  return {
    prefix,
    async hash(password) {
      const salt = randomBytes(16);
      const key = await derive(password, salt, cost, 32);
      return prefix + [salt, key].map((bytes) => bytes.toString('base64').replace(/=+$/, '')).join('$');
    },
  };
}

export function argon2Hasher(memoryCost: number, timeCost: number): Hasher {
  return {
    prefix: `$argon2id$v=19$m=${memoryCost},t=${timeCost},p=1$`,
    hash: (password) =>
      load('@node-rs/argon2').hash(normalized(password), { memoryCost, timeCost, parallelism: 1 }),
  };
}

export async function matches(password: string, hash: string): Promise<boolean> {
  if (BCRYPT.test(hash)) return load('@node-rs/bcrypt').verify(password, hash);
  if (ARGON2.test(hash)) {
    // PHP hashes a password as it was typed.
    for (const spelling of new Set([normalized(password), password]))
      if (await load('@node-rs/argon2').verify(hash, spelling)) return true;
    return false;
  }
  const [, ln, r, p, salt = '', key] = SCRYPT.exec(hash) ?? [];
  if (key === undefined)
    throw new PlinthError('E_UNKNOWN_HASH', 'The stored password is not a hash of argon2, scrypt or bcrypt.');
  const expected = Buffer.from(key, 'base64');
  const cost = { ln: Number(ln), r: Number(r), p: Number(p) };
  return timingSafeEqual(
    await derive(password, Buffer.from(salt, 'base64'), cost, expected.length),
    expected,
  );
}

/** bcrypt reads 72 bytes, so a longer password can match although its end is mistyped. */
export function mayBeMistyped(password: string, hash: string): boolean {
  return BCRYPT.test(hash) && Buffer.byteLength(password) >= 72;
}

/** A hash that no password has, and that takes as long to try as any of this hasher's. */
export function decoyOf({ prefix }: Hasher): string {
  return `${prefix}${'A'.repeat(22)}$${'A'.repeat(43)}`;
}

function derive(password: string, salt: Buffer, { ln, r, p }: PasswordCost, length: number): Promise<Buffer> {
  const options = { N: 2 ** ln, r, p, maxmem: 256 * r * (2 ** ln + p) };
  return new Promise((resolve, reject) =>
    scrypt(normalized(password), salt, length, options, (error, key) =>
      error ? reject(error) : resolve(key),
    ),
  );
}

/** Keyboards differ in how they compose a letter such as é. */
function normalized(password: string): string {
  return password.normalize('NFKC');
}
