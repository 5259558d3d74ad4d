import { decrypt, encrypt } from '../encryption.js';
import { PlinthError } from '../plinth-error.js';

const KEY = /^[\w+/-]{43}=?$/;
const MAKE_KEY = `node -p "crypto.randomBytes(32).toString('base64url')"`;

/** Encrypts each user's secret, so that a copy of the database gives no codes. */
export class Keyring {
  readonly #keys: Buffer[];

  constructor(setting: string | undefined) {
    const keys = (setting ?? '').split(',').map((key) => key.trim());
    if (!keys.every((key) => KEY.test(key))) {
      throw new PlinthError(
        'E_TWO_FACTOR_KEY',
        `TWO_FACTOR_KEY ${setting ? 'is not 32 bytes in Base64' : 'is not set'}. ` +
          `Use the key that this database has had before. To make a first one: ${MAKE_KEY}`,
      );
    }
    this.#keys = keys.map((key) => Buffer.from(key, 'base64'));
  }

  seal(secret: string, userId: string): string {
    return encrypt(Buffer.from(secret), this.#keys[0]!, userId);
  }

  open(sealed: string, userId: string): string {
    for (const key of this.#keys) {
      try {
        return decrypt(sealed, key, userId).toString();
      } catch {
        continue;
      }
    }
    throw new PlinthError(
      'E_TWO_FACTOR_KEY',
      `TWO_FACTOR_KEY does not open the secret of user ${userId}. Put the earlier key back, or after the new one and a comma.`,
    );
  }
}
