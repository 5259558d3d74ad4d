import { PlinthError, suggestion } from '../../plinth-error.js';
import type { KnownModel } from './existing-app.js';
import type { Field } from './fields.js';

/** A field in its table. */
export interface Column extends Field {
  /** The model that it refers to. */
  target?: KnownModel;
  /** The arguments of `addColumn()`. */
  definition: string;
}

/** What the templates of a table know. */
export interface TableData {
  table: string;
  fields: Column[];
  references: Column[];
  /** The column that counts a row's updates, if the table gets one. */
  version: string | undefined;
}

export function tableData(table: string, fields: Column[], version?: string): TableData {
  return { table, fields, references: fields.filter(({ target }) => target), version };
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
    ].filter(Boolean);
    const build = rules.length > 0 ? `, (column) => column${rules.join('')}` : '';
    return { ...field, target, definition: `'${field.key}', '${field.column}'${build}` };
  });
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
