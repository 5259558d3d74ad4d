import { usageError } from '../command.js';
import type { Changes } from './changes.js';
import { columnsFor, type Column } from './columns.js';
import type { ExistingApp } from './existing-app.js';
import type { Field } from './fields.js';
import { needDatabase } from './foundations.js';
import { parseName, type Name } from './names.js';
import { addImport, addToBlock, inTurn } from './source-edits.js';
import { fill } from './templates.js';
import { addMigration, migrationFile } from './wiring.js';

/** With fields, the name says where they go: `create-tags` or `add-sku-to-products`. */
export function makeMigration(changes: Changes, app: ExistingApp, name: Name, given: Field[]): void {
  needDatabase(changes, app);
  if (given.length === 0) {
    addMigration(changes, name, fill('migration-empty', {}));
    changes.note(
      'The app applies it at its next start. If npm run dev is running, it has: run plinth migrate rollback before you write it.',
    );
    return;
  }
  const [, created, altered] =
    /^create-(.+?)(?:-table)?$|^add-(?:.+?-)?to-(.+?)(?:-table)?$/.exec(name.kebab) ?? [];
  if (!created && !altered)
    throw usageError('Name a migration with fields create-<table> or add-<anything>-to-<table>.');
  const table = parseName((created ?? altered)!).camel;
  const creation = new RegExp(`createTable\\(['"]${table}['"]`, 'i');
  const fields = columnsFor(given, app.models, { isAdded: !created });
  if (created) app.assertUnused(`the table ${table}`, creation, migrationFile(name));
  else if (!app.has(creation)) throw usageError(`No migration creates the table ${table}.`);
  else addToModel(changes, app, table, fields, { isAgain: changes.read(migrationFile(name)) !== undefined });

  const references = fields.filter(({ target }) => target);
  addMigration(
    changes,
    name,
    fill(created ? 'migration-create' : 'migration-add', { table, fields, references }),
  );
}

function addToModel(
  changes: Changes,
  app: ExistingApp,
  table: string,
  fields: Column[],
  { isAgain }: { isAgain: boolean },
): void {
  const model = app.models.find((each) => each.table === table);
  for (const { key, ts, optional, blank } of fields) {
    if (!optional && !blank)
      throw usageError(`Put a ? after the field ${key}: the rows that exist have no value for it.`);
    if (model?.columns.has(key) && !isAgain) throw usageError(`The table ${table} already has ${key}.`);
    if (!model || model.columns.has(key)) continue;
    const line = `${key}: ${optional ? `${ts} | null` : `Generated<${ts}>`};`;
    const edit = inTurn(
      addToBlock(new RegExp(`${table}: \\{`), () => line),
      addImport('plinth-mvc/database', 'type Generated'),
    );
    changes.edit(model.file, edit, `Add to its table:\n  ${line}`);
  }
}
