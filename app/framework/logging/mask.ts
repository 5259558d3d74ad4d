export const MASK = '[masked]';

const SECRET_NAMES = ['password', 'passwd', 'secret', 'token', 'csrf', 'apikey', 'authorization', 'cookie'];

/** Makes a function that hides the value of every key whose name contains a usual secret's name or one of `more`. */
export function masker(more: readonly string[] = []): (value: unknown) => unknown {
  const names = [...SECRET_NAMES, ...more.map(plain).filter(Boolean)];
  const isSecret = (key: string): boolean => names.some((name) => plain(key).includes(name));
  const mask = (value: unknown): unknown => {
    // A URL, such as a Referer or a Location, has keys too.
    if (typeof value === 'string') {
      return value.replaceAll(/([?&#])([^?&#=]*)=[^?&#]*/g, (pair, start: string, key: string) =>
        isSecret(key) ? `${start}${key}=${MASK}` : pair,
      );
    }
    if (Array.isArray(value)) return value.map(mask);
    if (value instanceof Uint8Array) return `[${value.length} bytes]`;
    if (typeof value !== 'object' || value === null || value instanceof Date) return value;
    return Object.fromEntries(
      Object.entries(value).map(([key, member]) => {
        if (!isSecret(key)) return [key, mask(member)];
        // JSON or XML that is sent as a form, as `curl -d` does, becomes one key with the secret in it.
        return [/["<]/.test(key) ? MASK : key, MASK];
      }),
    );
  };
  return mask;
}

/** `X-Api-Key`, `api_key` and `apiKey` are one name. */
function plain(name: string): string {
  return name.toLowerCase().replaceAll(/[\s_-]/g, '');
}
