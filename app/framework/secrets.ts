import { hash, randomFillSync } from 'node:crypto';

// Asking for random bytes costs microseconds, however few. So they come from a store, as `randomUUID()`'s do.
const store = Buffer.alloc(2048);
let used = store.length;

export function randomText(bytes: number, encoding: 'hex' | 'base64url'): string {
  if (used + bytes > store.length) {
    randomFillSync(store);
    used = 0;
  }
  const text = store.toString(encoding, used, used + bytes);
  store.fill(0, used, (used += bytes));
  return text;
}

/** 256 random bits, as text that fits in a URL or a cookie. */
export function newSecret(): string {
  return randomText(32, 'base64url');
}

/** What is stored in a secret's place. A random secret cannot be guessed, so a fast hash is enough. */
export function digestOf(secret: string): string {
  return hash('sha256', secret);
}
