/** Without the keys that have no value. */
export function present<T extends object>(value: T): T {
  const entries = Object.entries(value).filter(([, member]) => member !== undefined && member !== null);
  return Object.fromEntries(entries) as T;
}
