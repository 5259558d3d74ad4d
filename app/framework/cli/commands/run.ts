import { callCommand } from '../../commands/call-command.js';
import { definitionsOf, type CommandClass } from '../../commands/command.js';
import { overview, unknownCommand } from '../../commands/help.js';
import { PlinthError } from '../../plinth-error.js';
import { print, type Command } from '../command.js';
import { compile, enterProject, importExport } from '../project.js';
import { withApp } from '../with-app.js';

const ADVICE = 'Add the first command with plinth make:command.';

export const run: Command = {
  args: '[command] [argument...]',
  details: 'Without a command, it lists those in config/commands.ts.',
  passesOn: true,
  async run({ args: [name, ...words] }) {
    enterProject();
    await compile();
    const commands = definitionsOf(await importExport<CommandClass[]>('config/commands', 'commands', ADVICE));
    if (name === undefined)
      return print(commands.size > 0 ? overview('plinth run', commands) : `The list is empty. ${ADVICE}`);
    const command = commands.get(name);
    if (!command) throw unknownCommand(name, commands.keys());
    await callCommand(command, words, {
      print,
      withServices: (work) =>
        withApp(({ container }) =>
          work(container).catch((cause: unknown) => {
            // Any other error with a code, such as a database's, would show without the line that caused it.
            throw cause instanceof PlinthError ? cause : new Error(`${name} failed.`, { cause });
          }),
        ),
    });
  },
};
