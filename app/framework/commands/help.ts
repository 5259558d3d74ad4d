import { suggestion, type PlinthError } from '../plinth-error.js';
import { table } from './terminal.js';
import { usageError, type Usage } from './usage.js';

interface Summarized {
  summary: string;
}

export function isHelp(word: string): boolean {
  return word === '--help' || word === '-h';
}

/** What follows `--` is an argument, whatever it looks like. */
export function asksForHelp(words: readonly string[]): boolean {
  return isHelp(words.find((word) => word === '--' || isHelp(word)) ?? '');
}

export function overview(program: string, commands: Iterable<[string, Summarized]>): string {
  const rows = Array.from(commands, ([name, { summary }]) => [`  ${name}`, summary]);
  return `Usage: ${program} <command>\n\n${table(rows)}\n\nEach command has --help.`;
}

export function helpFor(
  name: string,
  { summary, args = '', flags = {}, details }: Usage & Summarized,
): string {
  const rows = Object.entries(flags).map(([flag, { help, value }]) => [
    `  --${flag}${value ? ` <${value}>` : ''}`,
    help,
  ]);
  return [`Usage: plinth ${name} ${args}`.trimEnd(), summary.replace(/\.?$/, '.'), table(rows), details]
    .filter(Boolean)
    .join('\n\n');
}

export function unknownCommand(written: string, known: Iterable<string>): PlinthError {
  // What follows a mistyped command may be a URL with a password.
  const typed = written.replace(/:\/\/.*/s, '://...');
  return usageError(`There is no command ${JSON.stringify(typed)}.${suggestion(typed, known)}`);
}
