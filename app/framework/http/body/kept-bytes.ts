const AS_TEXT = Symbol('asText');

type KeptBytes = Buffer & { [AS_TEXT]?: string };

/** Marks bytes that are sent again and again, and never change. */
export function keepBytes(bytes: Buffer): Buffer {
  return Object.assign(bytes, { [AS_TEXT]: bytes.toString('latin1') });
}

/** Any other buffer may have other bytes by the next time that it is sent. */
export function isKept(content: string | Buffer): content is Buffer {
  return typeof content === 'object' && AS_TEXT in content;
}

/** One character for each byte. */
export function latin1Of(bytes: KeptBytes): string {
  return bytes[AS_TEXT] ?? bytes.toString('latin1');
}
