/** Makes a function that percent-encodes all but RFC 3986's plain characters and `allowed`, and only once. */
function encoderKeeping(allowed: string): (text: string) => string {
  const unsafe = new RegExp(`[^\\w.~!$&'()*+,;=%${allowed}-]+|%(?![\\dA-Fa-f]{2})`, 'g');
  return (text) => text.replace(unsafe, encodeComponent);
}

/** `encodeURIComponent`, except that half a surrogate pair becomes U+FFFD instead of an exception. */
export function encodeComponent(text: string): string {
  if (/^[\w.-]*$/.test(text)) return text;
  return encodeURIComponent(text.replace(/\p{Surrogate}/gu, '\uFFFD'));
}

export const encodeUser = encoderKeeping('');
export const encodePassword = encoderKeeping(':');
export const encodePath = encoderKeeping(':@/');
export const encodeQuery = encoderKeeping(':@/?');
export const encodeUrl = encoderKeeping(':@/?#\\[\\]');

/** The bytes that `text` stands for. A `%` that starts no escape stays as it is. */
export function percentDecode(text: string): Buffer {
  const binary = text.replaceAll(/%([\da-f]{2})/gi, (_, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  );
  return Buffer.from(binary, 'latin1');
}

/** Whether every `%` starts an escape, and the escapes spell UTF-8. */
export function isDecodable(text: string): boolean {
  try {
    decodeURIComponent(text);
    return true;
  } catch {
    return false;
  }
}
