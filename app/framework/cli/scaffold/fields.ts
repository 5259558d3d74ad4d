import { keyFor } from '../../database/models/join-table.js';
import { usageError } from '../command.js';
import { enumOf, FIELD_TYPES, type FieldType, type TypeName } from './field-types.js';
import { parseName, type Name } from './names.js';

export interface Field extends FieldType {
  /** The name of the column and of the property, such as `categoryId`. For `many` it is the input's, `tagIds`. */
  key: string;
  /** The name without a reference's `Id`. */
  name: Name;
  type: TypeName;
  optional: boolean;
  /** The model that a reference is to. */
  to?: Name | undefined;
  /** An enum's. */
  values?: string[] | undefined;
  index?: 'unique' | 'index' | undefined;
  /** Set where a flag has added it. It is then no input. */
  role?: 'owner' | 'parent';
  /** Whether it says who may read the row. A unique value is then so only among the rows that share it. */
  isScope?: boolean;
}

export const FIELDS_HELP = `A field is name:type, and a ? at its end makes it optional (zsh needs quotes around that).
The types: ${Object.keys(FIELD_TYPES).join(', ')}.
category:references refers to the model Category, and author:references:User to User. tags:many links to Tag.
status:enum:open,closed lists its values. :unique or :index may follow a type.`;

const AUTOMATIC = ['id', 'createdat', 'updatedat'];
const POSTGRES_OWN = ['tableoid', 'xmin', 'xmax', 'cmin', 'cmax', 'ctid'];

export function parseFields(written: readonly string[]): Field[] {
  const fields = written.map(parseField);
  // SQLite takes no notice of a name's letter case.
  const keys = fields.map(({ key }) => key.toLowerCase());
  const twice = fields.find((_, at) => keys.indexOf(keys[at]!) < at);
  if (twice) throw usageError(`The field ${twice.key} is given twice.`);
  return fields;
}

/** The fields, and the reference that a flag adds to them. */
export function withRole(
  fields: readonly Field[],
  role: 'owner' | 'parent',
  model: Name,
  { isScope = true } = {},
): Field[] {
  const field = parseField(`${role === 'owner' ? role : model.camel}:references:${model.pascal}`);
  const same = fields.find(({ key }) => key.toLowerCase() === field.key.toLowerCase());
  if (same) throw usageError(`Leave out the field ${same.name.camel}: the row's ${role} is in ${field.key}.`);
  return [...fields, { ...field, role, isScope }];
}

function parseField(written: string): Field {
  const [given = '', typeName = 'string', ...rest] = written
    .replace(/\?(?=$|:(?:unique|index)$)/, '')
    .split(':');
  const type = typeOf(typeName, written);
  const index = (['unique', 'index'] as const).find((word) => word === rest.at(-1));
  const [argument, ...extra] = index ? rest.slice(0, -1) : rest;
  const refers = type === 'references' || type === 'many';
  if (extra.length > 0 || (argument !== undefined && !refers && type !== 'enum'))
    throw usageError(
      `Write the field ${JSON.stringify(written)} as name:type, name:type:unique or name:references:Model.`,
    );
  if (index && ['text', 'file', 'image', 'many'].includes(type))
    throw usageError(`Take :${index} off the field ${given}: one of the type ${type} cannot be indexed.`);

  const name = parseName(given, type === 'references' ? 'id' : undefined);
  const key =
    type === 'many' ? `${keyFor(name.camel)}s` : type === 'references' ? `${name.camel}Id` : name.camel;
  assertUsable(key);
  const to = refers ? parseName(argument ?? key.replace(/Ids?$/, '')) : undefined;
  const values = type === 'enum' ? valuesIn(argument, given) : undefined;
  const optional = written.includes('?') || type === 'many';
  return {
    ...FIELD_TYPES[type],
    ...(values && enumOf(key, values)),
    ...(index && (FIELD_TYPES[type] as FieldType).indexed),
    key,
    name,
    type,
    optional,
    to,
    values,
    index,
  };
}

function valuesIn(list = '', field: string): string[] {
  const values = list.split(',');
  if (values.every((value, at) => /^[A-Za-z\d][\w-]*$/.test(value) && values.indexOf(value) === at))
    return values;
  throw usageError(
    `Give each value of ${field} once, in A to Z, digits, - and _, as in ${field}:enum:open,on-hold,closed.`,
  );
}

function typeOf(name: string, field: string): TypeName {
  if (Object.hasOwn(FIELD_TYPES, name)) return name as TypeName;
  throw usageError(
    `The field ${JSON.stringify(field)} has an unknown type. Use one of ${Object.keys(FIELD_TYPES).join(', ')}.`,
  );
}

function assertUsable(key: string): void {
  if (AUTOMATIC.includes(key.toLowerCase()))
    throw usageError(`Leave out the field ${key}: every table gets id, createdAt and updatedAt.`);
  if (key in Object.prototype || key === 'then')
    throw usageError(
      `Give the field ${key} another name: JavaScript gives that one a meaning in any object.`,
    );
  if (POSTGRES_OWN.includes(key))
    throw usageError(
      `Give the field ${key} another name: PostgreSQL has a column of that name in any table.`,
    );
}
