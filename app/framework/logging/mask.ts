export const MASK = '[masked]';

const SECRET_NAMES = ['password', 'passwd', 'secret', 'token', 'csrf', 'apikey', 'authorization', 'cookie'];

/** Makes a function that hides the value of every key whose name contains a usual secret's name or one of `more`. */
export function masker(more: readonly string[] = []): (value: unknown) => unknown {
  const names = [...SECRET_NAMES, ...more.map(plain)];
  const mask = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(mask);
    if (typeof value !== 'object' || value === null) return value;
    const isSecret = (key: string): boolean => names.some((name) => plain(key).includes(name));
    return Object.fromEntries(
      Object.entries(value).map(([key, member]) => [key, isSecret(key) ? MASK : mask(member)]),
    );
  };
  return mask;
}

/** `X-Api-Key`, `api_key` and `apiKey` are one name. */
function plain(name: string): string {
  return name.toLowerCase().replaceAll(/[\s_-]/g, '');
}
