import type { Changes } from './changes.js';
import type { ExistingApp } from './existing-app.js';
import { addListedClass } from './listed-class.js';
import type { Name } from './names.js';
import { fillBuiltIn } from './templates.js';

const LIST = 'config/commands.ts';

export function makeCommand(changes: Changes, app: ExistingApp, name: Name): void {
  changes.ensure(LIST, () => fillBuiltIn('command-list', {}));
  addListedClass(changes, app, name, {
    word: 'command',
    taken: ['Command', 'CommandClass', 'CommandInput', 'Object', 'Promise', 'Reflect'],
    list: {
      file: LIST,
      opening: /export const commands\b[^=]*= \[/,
      inWords: 'the commands that it exports',
    },
  });
  changes.note(`Run it with: npx plinth run ${name.kebab}`);
}
