import { keyFor } from '../../database/models/join-table.js';
import { PlinthError, suggestion } from '../../plinth-error.js';
import { digestOf } from '../../secrets.js';
import type { KnownModel } from './existing-app.js';
import type { Field } from './fields.js';
import { parseName } from './names.js';

/** A field in its table. */
export interface Column extends Field {
  /** The model that it refers to. */
  target?: KnownModel | undefined;
  /** The arguments of `addColumn()`. */
  definition: string;
}

/** The table of a field of the type `many`. */
export interface Join {
  field: Column;
  table: string;
  otherKey: string;
  /** The statements that create it. */
  creation: string;
}

/** What the templates of a table know. */
export interface TableData {
  table: string;
  /** Those that have a column. */
  fields: Column[];
  references: Column[];
  joins: Join[];
  /** `on` is the code that follows `createIndex(name).on(table)`. */
  indexes: { name: string; on: string }[];
  /** The columns of its text index. */
  searched: string[];
  /** The column that counts a row's updates, if the table gets one. */
  version: string | undefined;
}

/** `isListed` adds the indexes that a list needs to search and to sort. */
export function tableData(
  table: string,
  all: Column[],
  { version, isListed = false }: { version?: string | undefined; isListed?: boolean } = {},
): TableData {
  const fields = all.filter(({ type }) => type !== 'many');
  const scope = fields.filter(({ isScope }) => isScope).map(({ key }) => key);
  const indexes = fields.flatMap((field) => indexesOf(table, field, scope, isListed));
  const owner = fields.find(({ role }) => role === 'owner');
  // "My open tickets" is the list that most users ask for.
  for (const { key, name } of owner ? fields.filter(({ type }) => type === 'enum') : [])
    indexes.push({
      name: `${table}ByOwnerAnd${name.pascal}`,
      on: `.columns(['${owner!.key}', '${key}', 'id'])`,
    });
  if (isListed) indexes.push({ name: `${table}ByCreatedAt`, on: ".columns(['createdAt', 'id'])" });
  return {
    table,
    fields,
    references: fields.filter(({ target }) => target),
    joins: all.filter(({ type }) => type === 'many').map((field) => joinOf(table, field)),
    indexes: indexes.map(({ name, on }) => ({ name: fitted(name), on })),
    searched: fields.filter(({ isSearched }) => isListed && isSearched).map(({ key }) => key),
    version,
  };
}

/** `isAdded` says that the table may have rows, which need a value. */
export function columnsFor(
  fields: readonly Field[],
  models: readonly KnownModel[],
  { isAdded = false } = {},
): Column[] {
  return fields.map((field) => {
    const target = field.to && modelNamed(field.to.pascal, models);
    const rules = [
      !field.optional && '.notNull()',
      !field.optional && isAdded && `.defaultTo(${field.blank})`,
      target && `.references('${target.table}.id')`,
      target && field.optional && ".onDelete('set null')",
      field.role === 'parent' && ".onDelete('cascade')",
    ].filter(Boolean);
    const build = rules.length > 0 ? `, (column) => column${rules.join('')}` : '';
    return { ...field, target, definition: `'${field.key}', '${field.column}'${build}` };
  });
}

/** The id settles ties in any order, so it ends each index that is not unique. */
function indexesOf(
  table: string,
  { key, name, index, target, sorts }: Column,
  scope: readonly string[],
  isListed: boolean,
): TableData['indexes'] {
  const by = target ? name.pascal : parseName(key).pascal;
  const isPlain = index === 'index' || (target ? !index || scope.length > 0 : isListed && sorts === 'plain');
  return [
    index === 'unique' && {
      name: `${table}Unique${by}`,
      on: `.columns([${[...scope, key].map((each) => `'${each}'`).join(', ')}]).unique()`,
    },
    isPlain && { name: `${table}By${by}`, on: `.columns(['${key}', 'id'])` },
    isListed &&
      sorts === 'folded' && { name: `${table}ByLower${by}`, on: `.expression(sql\`lower("${key}"), id\`)` },
  ].filter((each) => each !== false);
}

function joinOf(table: string, field: Column): Join {
  const [key, named] = [keyFor(table), keyFor(field.target!.table)];
  const otherKey = named === key ? `other${parseName(named).pascal}` : named;
  const name = key.replace(/Id$/, '') + field.name.pascal;
  const by = (column: string): string => fitted(`${name}By${parseName(column, 'id').pascal}`);
  const link = (column: string, to: string): string =>
    `.addColumn('${column}', 'bigint', (column) => column.notNull().references('${to}.id').onDelete('cascade'))`;
  const creation = `await db.schema
    .createTable('${name}')
    ${link(key, table)}
    ${link(otherKey, field.target!.table)}
    .addPrimaryKeyConstraint('${by(key)}', ['${key}', '${otherKey}'])
    .execute();
  await db.schema.createIndex('${by(otherKey)}').on('${name}').columns(['${otherKey}', '${key}']).execute();`;
  return { field, table: name, otherKey, creation };
}

/** PostgreSQL would cut a name after 63 letters, and two could then be the same. */
function fitted(name: string): string {
  return name.length > 63 ? name.slice(0, 55) + digestOf(name).slice(0, 8) : name;
}

function modelNamed(name: string, models: readonly KnownModel[]): KnownModel {
  // A name has lost the capitals of an acronym, which a class such as `FAQModel` keeps.
  const model = models.find(({ className }) => className.toLowerCase() === `${name}Model`.toLowerCase());
  if (model) return model;
  const hint = suggestion(
    name,
    models.map(({ className }) => className.replace(/Model$/, '')),
  );
  throw new PlinthError(
    'E_NO_MODEL',
    `There is no model ${name} to refer to. Make it first, or name another, as in author:references:User.${hint}`,
  );
}
