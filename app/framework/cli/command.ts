import { usageError, type Input, type Usage } from '../commands/usage.js';

export { table } from '../commands/terminal.js';
export { usageError, type Flag, type Input } from '../commands/usage.js';

export interface Command extends Usage {
  /** Its first argument names another command, so it gets that and all that follows as they were typed. */
  passesOn?: boolean;
  /** It fails by throwing. A `PlinthError` shows as its message alone. */
  run(input: Input): Promise<void>;
}

export function countFlag({ flags }: Input, name: string): number | undefined {
  const written = flags[name];
  if (written === undefined) return undefined;
  if (/^[1-9]\d*$/.test(String(written))) return Number(written);
  throw usageError(`--${name} takes a whole number, 1 or more, not "${written}".`);
}

export function listFlag({ flags }: Input, name: string): string[] | undefined {
  if (flags[name] === undefined) return undefined;
  const items = String(flags[name])
    .split(',')
    .map((item) => item.trim());
  if (items.every(Boolean)) return items;
  throw usageError(`--${name} takes names with commas between them, not "${flags[name]}".`);
}

export function isUrl(argument: string): boolean {
  return /^https?:\/\//i.test(argument);
}

export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

/** Text from a file or a server, as one line that cannot steer the terminal. */
export function plain(text: string): string {
  return text.replaceAll(/[\s\p{Cc}]+/gu, ' ').trim();
}
