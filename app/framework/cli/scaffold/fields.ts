import { usageError } from '../command.js';
import { FIELD_TYPES, type FieldType, type TypeName } from './field-types.js';
import { parseName, type Name } from './names.js';

export interface Field extends FieldType {
  /** The name of the column and of the property, such as `categoryId`. */
  key: string;
  /** The name without a reference's `Id`. */
  name: Name;
  type: TypeName;
  optional: boolean;
  /** The model that a reference is to. */
  to?: Name;
}

export const FIELDS_HELP = `A field is name:type, and a ? at its end makes it optional (zsh needs quotes around that).
The types: ${Object.keys(FIELD_TYPES).join(', ')}.
category:references refers to the model Category, and author:references:User to User.`;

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

function parseField(written: string): Field {
  const [given = '', typeName = 'string', target, ...extra] = written.replace(/\?$/, '').split(':');
  const type = typeOf(typeName, written);
  const isReference = type === 'references';
  if (extra.length > 0 || (target !== undefined && !isReference))
    throw usageError(`Write the field ${JSON.stringify(written)} as name:type or name:references:Model.`);

  const name = parseName(given, isReference ? 'id' : undefined);
  const key = isReference ? `${name.camel}Id` : name.camel;
  assertUsable(key);
  const to = isReference ? parseName(target ?? name.pascal) : undefined;
  return { ...FIELD_TYPES[type], key, name, type, optional: written.endsWith('?'), to };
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
