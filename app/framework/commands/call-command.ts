import type { Container } from '../container/container.js';
import { Task } from '../container/task.js';
import { Logger } from '../logging/logger.js';
import type { Definition, Runnable } from './command.js';
import { asksForHelp, helpFor } from './help.js';
import { printable } from './terminal.js';
import { parse } from './usage.js';

/** Where a command runs: in a process of its own, or in a test. */
interface Surroundings {
  print: (text: string) => void;
  /** Not called for help or for a wrong call, so that those need no database. */
  withServices: (work: (container: Container) => Promise<void>) => Promise<void>;
}

/** Does what `plinth run <name> <words>` asks for. */
export async function callCommand(
  definition: Definition,
  words: string[],
  { print, withServices }: Surroundings,
): Promise<void> {
  const name = `run ${definition.name}`;
  if (asksForHelp(words)) return print(helpFor(name, definition));
  const input = parse(name, definition, words);
  await withServices((container) =>
    new Task<Runnable>(container, definition.target, 'command').run(
      (command) => command.run({ ...input, print: (text) => print(printable(text)) }),
      (err) => container.resolve(Logger).error({ err, command: definition.name }, 'A clean-up failed'),
    ),
  );
}
