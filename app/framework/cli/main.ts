import { createRequire } from 'node:module';
import { parseArgs } from 'node:util';
import { codeOf, messageOf, PlinthError, suggestion } from '../plinth-error.js';
import { print, table, usageError, type Command, type Input } from './command.js';
import { COMMANDS } from './commands.js';

async function main(words: string[]): Promise<void> {
  const [first = '--help', second] = words;
  if (first === '--version')
    return print((createRequire(import.meta.url)('plinth-mvc/package.json') as { version: string }).version);
  if (first === 'help' && second) return main([...words.slice(1), '--help']);
  if (isHelp(first) || first === 'help') return print(overview(''));

  const isFamily = Object.keys(COMMANDS).some((known) => known.startsWith(`${first} `));
  const asked = isFamily && second && !second.startsWith('-') ? `${first} ${second}` : first;
  const name = Object.hasOwn(COMMANDS, asked) ? asked : undefined;
  if (name === undefined) {
    if (isFamily && second && isHelp(second)) return print(overview(`${first} `));
    // What follows a mistyped command may be a URL with a password.
    const typed = (isFamily ? words.slice(0, 2).join(' ') : first).replace(/:\/\/.*/s, '://...');
    throw usageError(
      `There is no command ${JSON.stringify(typed)}.${suggestion(typed, Object.keys(COMMANDS))}`,
    );
  }
  const command = await COMMANDS[name]!.load();
  const rest = words.slice(name.split(' ').length);
  if (rest.some(isHelp)) return print(helpFor(name, command));
  await command.run(parse(name, command, rest));
}

function isHelp(word: string): boolean {
  return word === '--help' || word === '-h';
}

function parse(name: string, { args = '', flags = {} }: Command, words: string[]): Input {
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

function overview(prefix: string): string {
  const listed = Object.entries(COMMANDS).filter(([name]) => name.startsWith(prefix));
  const rows = listed.map(([name, { summary }]) => [`  ${name}`, summary]);
  return `Usage: plinth <command>\n\n${table(rows)}\n\nEach command has --help.`;
}

function helpFor(name: string, { args = '', flags = {}, details }: Command): string {
  const rows = Object.entries(flags).map(([flag, { help, value }]) => [
    `  --${flag}${value ? ` <${value}>` : ''}`,
    help,
  ]);
  return [`Usage: plinth ${name} ${args}`.trimEnd(), `${COMMANDS[name]!.summary}.`, table(rows), details]
    .filter(Boolean)
    .join('\n\n');
}

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error) => process.exit(codeOf(error) === 'EPIPE' ? 0 : 1));
try {
  await main(process.argv.slice(2));
} catch (error) {
  // An error with a code was raised on purpose or by the system, and its message says it all.
  console.error(typeof codeOf(error) === 'string' ? messageOf(error) : error);
  process.exitCode = error instanceof PlinthError && error.code === 'E_USAGE' ? 2 : 1;
}
// The app's modules may have started a timer or a connection, which would keep the command from ending.
for (const stream of [process.stdout, process.stderr])
  await new Promise((flushed) => stream.write('', flushed));
process.exit();
