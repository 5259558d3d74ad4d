import { PlinthError, suggestion } from '../../plinth-error.js';
import type { Changes } from './changes.js';
import type { ExistingApp, KnownModel } from './existing-app.js';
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

/** Code that gives the id of a new row of a model, and the models that it uses. `text` fills its text columns. */
export function sampleRow(
  app: ExistingApp,
  model: KnownModel,
  text: string,
  used: Set<KnownModel>,
  above: KnownModel[] = [],
): string {
  used.add(model);
  const required = [...model.columns].filter(([, type]) => !/Generated|null/.test(type));
  const values = required.map(([key, type]) => {
    const table = app.referenceOf(model.table, key);
    const next = app.models.find((each) => each.table === table && !above.includes(each));
    if (next)
      return `${key}: ${sampleRow(app, next, `${text} ${key.replace(/Id$/, '')}`, used, [...above, model])}`;
    return `${key}: ${type === 'number' ? 1 : type === 'boolean' ? true : (/^'[^']*'/.exec(type)?.[0] ?? `'${text}'`)}`;
  });
  return `(await app.resolve(${model.className}).create({ ${values.join(', ')} })).id`;
}
