/** JSON in which a date is ISO 8601 text, a bigint is decimal text, and `undefined` alone is `null`. */
export function toJson(value: unknown): string {
  try {
    return JSON.stringify(value) ?? 'null';
  } catch {
    // A replacer makes every value several times slower, so it runs only once a bigint has been met.
    return JSON.stringify(value, (_, member: unknown) =>
      typeof member === 'bigint' ? String(member) : member,
    );
  }
}
