import { PlinthError, suggestion } from '../../plinth-error.js';
import type { Changes } from './changes.js';
import type { KnownModel } from './existing-app.js';
import type { Field } from './fields.js';
import { addImport, addToBlock, inTurn, unless } from './source-edits.js';
import { fill } from './templates.js';

/** A field in its table. */
export interface Column extends Field {
  /** The model that it refers to. */
  target?: KnownModel;
  /** The arguments of `addColumn()`. */
  definition: string;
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
  const model = models.find(({ className }) => className === `${name}Model`);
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

/** Has a model answer 409, and not 500, when a row to delete is still referred to. */
export function guardDeletes(changes: Changes, { file, className }: KnownModel): void {
  const method = fill('model-delete', {
    words: className
      .replace(/Model$/, '')
      .replaceAll(/\B(?=[A-Z])/g, ' ')
      .toLowerCase(),
  }).trimEnd();
  const edit = inTurn(
    (text) => (/^ +(?:override |async )*delete\(/m.test(text) ? undefined : text),
    addToBlock(/export class \w+ extends BaseModel<.*\{|(?:> )?\{/, () => `\n${method}`),
    addImport('plinth-mvc', 'ConflictError'),
    addImport('plinth-mvc/database', 'isReferenceViolation'),
  );
  changes.edit(
    file,
    unless('new ConflictError(', edit),
    `A row that is referred to cannot be deleted. Say so with:\n${method}`,
  );
}

export function guardTargets(changes: Changes, columns: readonly Column[]): void {
  for (const { target, optional } of columns) if (target && !optional) guardDeletes(changes, target);
}
