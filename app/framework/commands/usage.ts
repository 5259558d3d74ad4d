import { parseArgs } from 'node:util';
import { messageOf, PlinthError } from '../plinth-error.js';

export interface Flag {
  help: string;
  /** What its value is called in the help, such as `n`. A flag without one is a switch. */
  value?: string;
}

/** How a command is called, be it Plinth's or an app's. */
export interface Usage {
  /** Its arguments: `<required>`, `[optional]` and `[many...]`. They are counted before it runs. */
  args?: string;
  flags?: Record<string, Flag>;
  /** More help, below the flags. */
  details?: string;
}

export interface Input {
  args: string[];
  /** Those that were given: a switch as `true`, and any other as its text. */
  flags: Partial<Record<string, string | boolean>>;
}

/** A command that was called wrongly. Its exit code is 2, where any other failure's is 1. */
export function usageError(message: string): PlinthError {
  return new PlinthError('E_USAGE', message);
}

/** `name` is what stands between `plinth` and the words. */
export function parse(name: string, { args = '', flags = {} }: Usage, words: string[]): Input {
  const options = Object.fromEntries(
    Object.entries(flags).map(([flag, { value }]) => [flag, { type: value ? 'string' : 'boolean' } as const]),
  );
  let parsed;
  try {
    parsed = parseArgs({ args: words, options, allowPositionals: true });
  } catch (error) {
    throw usageError(`${messageOf(error).split(/\.\s/)[0]}. See plinth ${name} --help.`);
  }
  const wanted = args.split(' ').filter(Boolean);
  const { length } = parsed.positionals;
  if (
    length < wanted.filter((arg) => arg.startsWith('<')).length ||
    (length > wanted.length && !args.includes('...'))
  ) {
    throw usageError(`Write it as: plinth ${name} ${args}`.trimEnd());
  }
  return { args: parsed.positionals, flags: parsed.values };
}
