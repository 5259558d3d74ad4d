import { usageError } from '../command.js';
import type { Changes } from './changes.js';
import type { ExistingApp } from './existing-app.js';
import { needExampleFiles } from './foundations.js';
import type { Name } from './names.js';
import { addImport, appendName, inTurn, unless } from './source-edits.js';
import { fill, fillBuiltIn } from './templates.js';

const LIST = 'config/commands.ts';
/** What the command's file and its list have in scope. */
const TAKEN = ['Command', 'CommandClass', 'CommandInput', 'Object', 'Promise', 'Reflect'];

export function makeCommand(changes: Changes, app: ExistingApp, name: Name): void {
  const { pascal, kebab } = name;
  const file = `app/commands/${kebab}.ts`;
  if (TAKEN.includes(pascal)) throw usageError(`The name ${pascal} is in use. Choose another.`);
  app.assertUnused(`the class ${pascal}`, new RegExp(`\\bclass ${pascal}\\b`), file);
  app.assertUnused(`a command named ${kebab}`, new RegExp(`@Command\\(\\s*['"]${kebab}['"]`), file);

  changes.create(file, fill('command', { name }));
  changes.create(`tests/app/${kebab}-command.test.ts`, fill('command-test', { name }));
  needExampleFiles(changes, 'tests/app/start-app.ts');
  changes.ensure(LIST, () => fillBuiltIn('command-list', {}));
  const module = `../app/commands/${kebab}.js`;
  changes.edit(
    LIST,
    unless(module, inTurn(appendName(/export const commands\b[^=]*= \[/, pascal), addImport(module, pascal))),
    `List ${pascal} in the commands that it exports:\n  import { ${pascal} } from '${module}';`,
  );
  changes.note(`Run it with: npx plinth run ${kebab}`);
}
