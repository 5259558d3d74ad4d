import { createHash, randomBytes } from 'node:crypto';

/** 256 random bits, as text that fits in a URL or a cookie. */
export function newSecret(): string {
  return randomBytes(32).toString('base64url');
}

/** What is stored in a secret's place. A random secret cannot be guessed, so a fast hash is enough. */
export function digestOf(secret: string): string {
  return createHash('sha256').update(secret).digest('hex');
}
