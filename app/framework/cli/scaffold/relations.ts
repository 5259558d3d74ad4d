// The code of a model's relations, and what the app's source says of the models that they lead to.
import { keyFor } from '../../database/models/join-table.js';
import type { Changes, Edit } from './changes.js';
import { tableData, type Column } from './columns.js';
import type { KnownModel } from './existing-app.js';
import { parseName } from './names.js';
import { addImport, addToBlock, inTurn, replaceOne } from './source-edits.js';

export interface RelationCode {
  name: string;
  code: string;
}

const LABELS = ['name', 'title', 'label', 'subject'];

export function relationsOf(changes: Changes, table: string, fields: Column[]): RelationCode[] {
  const { joins } = tableData(table, fields);
  return fields.flatMap((field) => {
    const { target } = field;
    if (!target) return [];
    const label =
      target.table === table
        ? (titleAmong(fields)?.key ?? labelOf(changes, target))
        : labelOf(changes, target);
    const parentKey = target.table === table ? fields.find(({ role }) => role === 'parent')?.key : undefined;
    const named = ['id', label, parentKey ?? parentKeyOf(changes, target)].filter(Boolean);
    const columns = `[${named.map((column) => `'${column}'`).join(', ')}]`;
    const name = relationName(field, fields);
    const join = joins.find((each) => each.field === field);
    if (!join) return { name, code: `belongsTo('${target.table}', '${field.key}', ${columns})` };
    const otherKey = join.otherKey === keyFor(target.table) ? '' : `otherKey: '${join.otherKey}', `;
    return {
      name,
      code: `manyToMany('${target.table}', { through: '${join.table}', ${otherKey}columns: ${columns} })`,
    };
  });
}

/** `category` for `categoryId`, unless that means something else. */
export function relationName({ name }: Column, fields: readonly Column[]): string {
  const isTaken =
    name.camel in Object.prototype ||
    [...fields.map(({ key }) => key), 'version', 'then'].includes(name.camel);
  return isTaken ? `${name.camel}Row` : name.camel;
}

/** The field that names a row, if one can. */
export function titleAmong(fields: readonly Column[]): Column | undefined {
  const texts = fields.filter(({ type, optional }) => type === 'string' && !optional);
  return texts.find(({ key }) => LABELS.includes(key)) ?? texts[0];
}

/** The column that names a model's rows. Only a resource's schema tells which other text is fit to be shown. */
export function labelOf(changes: Changes, model: KnownModel): string | undefined {
  const schema = isResource(changes, model) ? changes.read(`app/schemas/${kebabOf(model)}.ts`) : '';
  const short = /^ {2}(\w+): z\.string\(\)\.trim\(\)\.min\(1\)\.max\(\d+\),/m.exec(schema ?? '')?.[1];
  return [...model.columns.keys()]
    .filter((key) => LABELS.includes(key))
    .concat(short ?? [])
    .find((key) => model.columns.get(key) === 'string');
}

export function isResource(changes: Changes, model: KnownModel): boolean {
  return resourceSource(changes, model) !== undefined;
}

/** The column that names its parent, if it is a resource that has one. */
export function parentKeyOf(changes: Changes, model: KnownModel): string | undefined {
  return /^ +parent: ['"](\w+)/m.exec(resourceSource(changes, model) ?? '')?.[1];
}

export function kebabOf({ className }: KnownModel): string {
  return parseName(className, 'model').kebab;
}

/** A model of an older kind has no relations, and stays as it is. */
export function addRelation(changes: Changes, { file }: KnownModel, { name, code }: RelationCode): void {
  const source = changes.read(file) ?? '';
  if (!/extends Model</.test(source) || source.includes(`${name}: ${code.split('(')[0]}(`)) return;
  const begin = replaceOne(
    /^ {2}protected readonly table = .*\n(?: {2}protected .*;\n)*/,
    (members) => `${members}  readonly relations = {\n  };\n`,
  );
  const unfold: Edit = (text) => text.replace(/(readonly relations = \{) (.*) \};/, '$1\n    $2,\n  };');
  const edit = inTurn(
    source.includes('readonly relations') ? unfold : begin,
    addToBlock(/readonly relations = \{/, () => `${name}: ${code},`),
    addImport('plinth-mvc/database', code.split('(')[0]!),
  );
  changes.edit(file, edit, `Add to its relations:\n  ${name}: ${code},`);
}

function resourceSource(changes: Changes, model: KnownModel): string | undefined {
  return changes.read(`app/resources/${kebabOf(model)}-resource.ts`);
}
