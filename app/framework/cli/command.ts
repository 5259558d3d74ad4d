import { PlinthError } from '../plinth-error.js';

export interface Flag {
  help: string;
  /** What its value is called in the help, such as `n`. A flag without one is a switch. */
  value?: string;
}

export interface Input {
  args: string[];
  flags: Partial<Record<string, string | boolean>>;
}

export interface Command {
  /** Its arguments: `<required>`, `[optional]` and `[many...]`. They are counted before it runs. */
  args?: string;
  flags?: Record<string, Flag>;
  /** More help, below the flags. */
  details?: string;
  /** It fails by throwing. A `PlinthError` shows as its message alone. */
  run(input: Input): Promise<void>;
}

/** A command that was called wrongly. Its exit code is 2, where any other failure's is 1. */
export function usageError(message: string): PlinthError {
  return new PlinthError('E_USAGE', message);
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

export function table(rows: readonly (readonly string[])[]): string {
  const widths = (rows[0] ?? []).map((_, column) => Math.max(...rows.map((row) => row[column]!.length)));
  return rows
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(widths[column]!))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}
