import type { Container } from '../container/container.js';
import { nameOf } from '../container/provider.js';
import { PlinthError } from '../plinth-error.js';
import type { Definition } from './command.js';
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
  await withServices(async (container) => {
    assertNeedsNoRequest(container, definition);
    await container.resolve(definition.target).run({ ...input, print: (text) => print(printable(text)) });
  });
}

function assertNeedsNoRequest(container: Container, { target }: Definition): void {
  const way = container.bind(target, 'The commands').wayToRequest?.map(({ token }) => nameOf(token));
  if (!way) return;
  throw new PlinthError(
    'E_NO_REQUEST',
    `A command has no request, but ${way.at(-1)} is request-scoped: ${way.join(' -> ')}.\n` +
      'Inject a service that is not, and take what it needs as an argument.',
  );
}
