/** `releasedAt` and `released_at` give `released at`. */
export function wordsOf(name: string): string {
  return name.replaceAll(/(?<=[a-z\d])(?=[A-Z])|[_-]+/g, ' ').toLowerCase();
}

/** An enum's `on-hold` is `On hold`. */
export function inWords(value: string): string {
  return value.replaceAll(/[_-]+/g, ' ').replace(/^./, (first) => first.toUpperCase());
}
