import { inWords } from '../../validation/name-words.js';
import { usageError } from '../command.js';
import { exportedTypes } from '../types/app-types.js';
import type { Changes } from './changes.js';
import { columnsFor, tableData, type Column, type TableData } from './columns.js';
import { creationOf, type ExistingApp, type KnownModel } from './existing-app.js';
import type { Field } from './fields.js';
import { usesFirstSet } from './first-set.js';
import { needDatabase } from './foundations.js';
import { pluralOf, spell, type Name } from './names.js';
import { addRelation, relationsOf, type RelationCode } from './relations.js';
import { fill, ownTemplatesWithout } from './templates.js';
import { Texts } from './texts.js';
import { addMigration, migrationFile } from './wiring.js';

/** What the templates of a model know. */
export interface ModelData extends TableData {
  one: Name;
  many: Name;
  /** The name of a row's type. */
  row: string;
  /** The fields in their order, also those that have a join table. */
  all: Column[];
  relations: RelationCode[];
  texts: Texts;
}

// The types that a model's file or a view's `@data` may name, besides the app's own.
const TYPES_IN_USE = new Set(
  `Array Data Date Error ExpectedVersion Generated Map Omit PageRequest Partial Pick Promise Readonly Record Required
  Model Parameters Set StoredFile Tables ValidationError`.split(/\s+/),
);

// Each of these relies on what the others write about the version.
const VERSIONED_TEMPLATES = [
  'migration-create',
  'model',
  'resource-api-controller',
  'resource-controller',
  'resource-edit',
];

/** Adds a model and its migration. `isListed` gives the table a resource's indexes. */
export function makeModel(
  changes: Changes,
  app: ExistingApp,
  one: Name,
  given: Field[],
  { isListed = false } = {},
): ModelData {
  const isFirstSet = usesFirstSet(changes, given);
  const many = pluralOf(one);
  const [table, className, file] = [many.camel, `${one.pascal}Model`, `app/models/${one.kebab}-model.ts`];
  const migration = spell(['create', ...many.words.split(' ')]);
  const own: KnownModel = {
    file,
    className,
    table,
    columns: new Map(given.map(({ key, ts, optional }) => [key, optional ? `${ts} | null` : ts])),
  };
  const fields = columnsFor(given, [own, ...app.models]);
  const toItself = fields.find(({ target, optional }) => target === own && !optional);
  if (toItself)
    throw usageError(
      `Put a ? after the field ${toItself.name.camel}: the first row has no other to refer to.`,
    );

  if (['BaseModel', 'VersionedModel'].includes(className))
    throw usageError(`Plinth has a ${className}. Choose another name.`);
  app.assertUnused(`the table ${table}`, creationOf(table), migrationFile(migration));
  app.assertUnused(`the table ${table}`, new RegExp(`\\b(?:Base|Versioned)?Model<['"]${table}['"]`), file);
  const data = {
    one,
    many,
    row: rowTypeFor(one, file),
    ...tableData(table, fields, {
      version: versionColumn(changes, given),
      isListed: isListed && !isFirstSet,
    }),
    relations: relationsOf(changes, table, fields),
    all: fields,
  };
  for (const join of data.joins)
    app.assertUnused(`the table ${join.table}`, creationOf(join.table), migrationFile(migration));

  const texts = new Texts(changes, many, 'resource-messages', { ...data, inWords });

  needDatabase(changes, app);
  changes.create(
    file,
    texts.fill(isFirstSet ? 'model' : 'resource/model', { ...data, withChoices: isListed && app.hasPages }),
  );
  const parent = fields.find(({ role }) => role === 'parent');
  if (parent) {
    const name = parent.target!.columns.has(table) ? `${table}Rows` : table;
    addRelation(changes, parent.target!, { name, code: `hasMany('${table}', '${parent.key}')` });
  }
  addMigration(changes, migration, fill('migration-create', data));
  return { ...data, texts };
}

/** A field may be named `version` too, as a program's is. */
function versionColumn(changes: Changes, fields: readonly Field[]): string | undefined {
  const older = ownTemplatesWithout('version', VERSIONED_TEMPLATES);
  if (older.length > 0) {
    changes.note(
      `Rows get no version, so one edit can undo another. To mend that, take the lines with "version" from Plinth's templates into ${older.join(' and ')}.`,
    );
    return undefined;
  }
  let name = 'version';
  for (let count = 1; fields.some(({ key }) => key.toLowerCase() === name.toLowerCase()); count++)
    name = count === 1 ? 'rowVersion' : `rowVersion${count}`;
  return name;
}

/** Views name types without importing them, so a second `Page` or `Search` would hide the first. */
function rowTypeFor({ pascal }: Name, file: string): string {
  const others = (exportedTypes().get(pascal) ?? []).filter(
    (module) => module !== `./${file.replace(/ts$/, 'js')}`,
  );
  return others.length > 0 || TYPES_IN_USE.has(pascal) ? `${pascal}Row` : pascal;
}
