import type { Relation } from '../database/models/relations.js';
import type { Values } from '../database/row-writes.js';
import type { Field } from './fields.js';
import { labelColumnOf, relatedOf } from './link.js';
import { amountOf } from './money.js';
import type { StoredFile } from './stored-files.js';
import type { Subject } from './subject.js';

/** Rows with the members that the output schema names, and no others. Each relation among those takes one query. */
export async function shown(subject: Subject, rows: Values[]): Promise<Values[]> {
  const { outputs, access, declared } = subject;
  const relations = new Map(Object.entries(declared.model.relations ?? {}));
  const named = outputs.flatMap(({ key }) =>
    relations.has(key) ? [[key, relations.get(key)!] as const] : [],
  );
  const options = named.map(([name, relation]) => {
    const label = labelColumnOf(relation);
    return [name, { where: access.readable(relation.table), orderBy: label && `lower(${label})` }] as const;
  });
  const loaded = await declared.model.load(rows, { with: Object.fromEntries(options) });
  return loaded.map((row, at) => ({
    ...Object.fromEntries(
      outputs.map((field) => [field.key, valueOf(row[field.key], field, relations.get(field.key))]),
    ),
    mayChange: subject.may('change', rows[at]),
    mayDelete: subject.may('delete', rows[at]),
  }));
}

function valueOf(stored: unknown, { kind, currency }: Field, relation: Relation | undefined): unknown {
  if (stored === null || stored === undefined) return stored;
  if (relation) {
    const one = (row: unknown): unknown => relatedOf(relation, row as Values);
    return Array.isArray(stored) ? stored.map(one) : one(stored);
  }
  if (currency) return amountOf(stored as number, currency);
  if (kind !== 'file') return stored;
  const { name, type, size } = stored as StoredFile;
  return { name, type, size };
}
