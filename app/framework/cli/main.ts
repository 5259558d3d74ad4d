import { createRequire } from 'node:module';
import { format } from 'node:util';
import { asksForHelp, helpFor, isHelp, overview, unknownCommand } from '../commands/help.js';
import { printable } from '../commands/terminal.js';
import { parse } from '../commands/usage.js';
import { codeOf, messageOf, PlinthError } from '../plinth-error.js';
import { print } from './command.js';
import { COMMANDS } from './commands.js';

async function main(words: string[]): Promise<void> {
  const [first = '--help', second] = words;
  if (first === '--version')
    return print((createRequire(import.meta.url)('plinth-mvc/package.json') as { version: string }).version);
  if (first === 'help' && second) return main([...words.slice(1), '--help']);
  if (isHelp(first) || first === 'help') return print(family(''));

  const isFamily = Object.keys(COMMANDS).some((known) => known.startsWith(`${first} `));
  const asked = isFamily && second && !second.startsWith('-') ? `${first} ${second}` : first;
  const name = Object.hasOwn(COMMANDS, asked) ? asked : undefined;
  if (name === undefined) {
    if (isFamily && second && isHelp(second)) return print(family(`${first} `));
    throw unknownCommand(isFamily ? words.slice(0, 2).join(' ') : first, Object.keys(COMMANDS));
  }
  const command = await COMMANDS[name]!.load();
  const rest = words.slice(name.split(' ').length);
  if (command.passesOn && rest[0]?.startsWith('-') === false) return command.run({ args: rest, flags: {} });
  if (asksForHelp(rest)) return print(helpFor(name, { ...command, summary: COMMANDS[name]!.summary }));
  await command.run(parse(name, command, rest));
}

function family(prefix: string): string {
  return overview(
    'plinth',
    Object.entries(COMMANDS).filter(([name]) => name.startsWith(prefix)),
  );
}

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error) => process.exit(codeOf(error) === 'EPIPE' ? 0 : 1));
try {
  await main(process.argv.slice(2));
} catch (error) {
  // An error with a code was raised on purpose or by the system, and its message says it all.
  console.error(printable(typeof codeOf(error) === 'string' ? messageOf(error) : format(error)));
  process.exitCode = error instanceof PlinthError && error.code === 'E_USAGE' ? 2 : 1;
}
// The app's modules may have started a timer or a connection, which would keep the command from ending.
for (const stream of [process.stdout, process.stderr])
  await new Promise((flushed) => stream.write('', flushed));
process.exit();
