import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';

const CIPHER = 'aes-256-gcm';
const IV_END = 12;
const TAG_END = IV_END + 16;

/** Gives Base64. It decrypts only with the same `context`, which is not stored. */
export function encrypt(plain: Uint8Array, key: Buffer, context = ''): string {
  const iv = randomBytes(IV_END);
  const cipher = createCipheriv(CIPHER, key, iv).setAAD(Buffer.from(context));
  const data = Buffer.concat([cipher.update(plain), cipher.final()]);
  return Buffer.concat([iv, cipher.getAuthTag(), data]).toString('base64');
}

/** Throws for another key or context, and for text that has been changed. */
export function decrypt(encrypted: string, key: Buffer, context = ''): Buffer {
  const bytes = Buffer.from(encrypted, 'base64');
  const decipher = createDecipheriv(CIPHER, key, bytes.subarray(0, IV_END), {
    authTagLength: TAG_END - IV_END,
  });
  decipher.setAAD(Buffer.from(context)).setAuthTag(bytes.subarray(IV_END, TAG_END));
  return Buffer.concat([decipher.update(bytes.subarray(TAG_END)), decipher.final()]);
}
