import { usageError } from '../command.js';
import type { Changes } from './changes.js';
import { columnsFor, tableData, type Column } from './columns.js';
import { creationOf, type ExistingApp } from './existing-app.js';
import type { Field } from './fields.js';
import { needDatabase } from './foundations.js';
import { spell, type Name } from './names.js';
import { addRelation, isResource, kebabOf, relationsOf } from './relations.js';
import { needFieldSupport } from './resource/foundations.js';
import { addImport, addToBlock, inTurn } from './source-edits.js';
import { fill, ownTemplatesWithout } from './templates.js';
import { addMigration, migrationFile } from './wiring.js';

/** With fields, the name says where they go: `create-tags` or `add-sku-to-products`. */
export function makeMigration(changes: Changes, app: ExistingApp, name: Name, given: Field[]): void {
  needDatabase(changes, app);
  addMigration(changes, name, given.length > 0 ? withFields(changes, app, name, given) : empty(changes));
}

function empty(changes: Changes): string {
  changes.note(
    'The app applies it at its next start. If npm run dev is running, it has: run plinth migrate rollback before you write it.',
  );
  return fill('migration-empty', {});
}

function withFields(changes: Changes, app: ExistingApp, name: Name, given: Field[]): string {
  const [verb, ...words] = name.words.split(' ');
  const file = migrationFile(name);
  const [older] = ownTemplatesWithout('indexes', [verb === 'create' ? 'migration-create' : 'migration-add']);
  const needy = given.find(({ index, type }) => index || type === 'many');
  if (older && needy)
    throw usageError(
      `For ${needy.key}, take the lines with "indexes" and "joins" from Plinth's template into ${older}.`,
    );
  if (verb === 'create' && words.length > 0) {
    const table = tableNamed(words);
    app.assertUnused(`the table ${table}`, creationOf(table), file);
    return fill('migration-create', tableData(table, columnsFor(given, app.models)));
  }
  if (verb === 'add' && words.slice(0, -1).includes('to')) {
    const table = tableAfterTo(words, app);
    const fields = columnsFor(given, app.models, { isAdded: true });
    addToModel(changes, app, table, fields, { isAgain: changes.read(file) !== undefined });
    return fill('migration-add', tableData(table, fields));
  }
  throw usageError('Name a migration with fields create-<table> or add-<anything>-to-<table>.');
}

function tableNamed(words: readonly string[]): string {
  return spell(words.length > 1 && words.at(-1) === 'table' ? words.slice(0, -1) : words).camel;
}

/** Either side may have a `to` of its own: `add-reply-to-to-messages`, `add-due-to-to-dos`. */
function tableAfterTo(words: readonly string[], app: ExistingApp): string {
  const tables = words
    .slice(0, -1)
    .flatMap((word, at) => (word === 'to' ? tableNamed(words.slice(at + 1)) : []));
  const table = tables.find((each) => app.has(creationOf(each)));
  if (table === undefined) throw usageError(`No migration creates the table ${tables.join(' or ')}.`);
  return table;
}

function addToModel(
  changes: Changes,
  app: ExistingApp,
  table: string,
  fields: Column[],
  { isAgain }: { isAgain: boolean },
): void {
  const model = app.models.find((each) => each.table === table);
  for (const { key, ts, optional, blank, index, type } of fields.filter((field) => field.type !== 'many')) {
    if (!optional && (!blank || index === 'unique'))
      throw usageError(`Put a ? after the field ${key}: the rows that exist have no value for it.`);
    if (model?.columns.has(key) && !isAgain) throw usageError(`The table ${table} already has ${key}.`);
    if (!model || model.columns.has(key)) continue;
    const line = `${key}: ${optional ? `${ts} | null` : `Generated<${ts}>`};`;
    const edit = inTurn(
      addToBlock(new RegExp(`${table}: \\{`), () => line),
      addImport('plinth-mvc/database', 'type Generated'),
      ...(type === 'file' || type === 'image' ? [addImport('plinth-mvc/resources', 'type StoredFile')] : []),
    );
    changes.edit(model.file, edit, `Add to its table:\n  ${line}`);
  }
  if (!model) return;
  for (const relation of relationsOf(changes, table, fields)) addRelation(changes, model, relation);
  if (!isResource(changes, model)) return;
  needFieldSupport(changes, app, fields);
  const kebab = kebabOf(model);
  changes.note(
    `To use it, add it to the schemas in app/schemas/${kebab}.ts and to the views. If it is required, add it to tests/app/sample-${kebab}.ts too.`,
  );
}
