import { usageError } from '../command.js';
import type { Changes } from './changes.js';
import type { ExistingApp } from './existing-app.js';
import { needExampleFiles } from './foundations.js';
import type { Name } from './names.js';
import { addImport, appendName, inTurn, unless } from './source-edits.js';
import { fill } from './templates.js';

/** A kind of class that a decorator names, and that a file in `config/` lists. */
interface Kind {
  word: 'job' | 'command';
  /** The names that its file, its test and its list have in scope. */
  taken: readonly string[];
  list: { file: string; opening: RegExp; inWords: string };
}

/** Writes the class and its test, and lists it. The list must be there. */
export function addListedClass(
  changes: Changes,
  app: ExistingApp,
  name: Name,
  { word, taken, list }: Kind,
): void {
  const { pascal, kebab } = name;
  const [file, module] = [`app/${word}s/${kebab}.ts`, `../app/${word}s/${kebab}.js`];
  if (taken.includes(pascal)) throw usageError(`The name ${pascal} is in use. Choose another.`);
  app.assertUnused(`the class ${pascal}`, new RegExp(`\\bclass ${pascal}\\b`), file);
  app.assertUnused(`a ${word} named ${kebab}`, new RegExp(`@${word}\\(\\s*['"]${kebab}['"]`, 'i'), file);

  changes.create(file, fill(word, { name }));
  changes.create(`tests/app/${kebab}-${word}.test.ts`, fill(`${word}-test`, { name }));
  needExampleFiles(changes, 'tests/app/start-app.ts');
  changes.edit(
    list.file,
    unless(module, inTurn(appendName(list.opening, pascal), addImport(module, pascal))),
    `List ${pascal} in ${list.inWords}:\n  import { ${pascal} } from '${module}';`,
  );
}
