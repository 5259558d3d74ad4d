// What a schema's members are, as far as lists, exports and imports must know.
import type { z } from 'zod';
import { isUpload } from '../openapi/json-schema.js';
import { definitionOf, layersOf } from '../validation/schema-layers.js';
import { currencyOf, type Currency } from './money.js';
import { fileInfo } from './schemas.js';

export type Kind = 'text' | 'number' | 'money' | 'boolean' | 'day' | 'moment' | 'file' | 'other';

export interface Field {
  key: string;
  kind: Kind;
  isNullable: boolean;
  isOptional: boolean;
  currency: Currency | undefined;
  /** An enum's. */
  values: string[] | undefined;
}

const KINDS: Partial<Record<string, Kind>> = {
  string: 'text',
  enum: 'text',
  number: 'number',
  boolean: 'boolean',
  date: 'moment',
};
const FORMATS: Partial<Record<string, Kind>> = { date: 'day', datetime: 'moment' };

export function fieldsOf({ shape }: z.ZodObject): Field[] {
  return Object.entries(shape).map(([key, schema]) => {
    const definitions = layersOf(schema).map((layer) => definitionOf(layer)!);
    const entries = definitions.find(({ type }) => type === 'enum')?.entries;
    return {
      key,
      kind: kindOf(schema),
      isNullable: definitions.some(({ type }) => type === 'nullable'),
      isOptional: definitions.some(({ type }) => ['optional', 'default'].includes(type)),
      currency: currencyOf(schema),
      values: entries && Object.values(entries).map(String),
    };
  });
}

function kindOf(schema: unknown): Kind {
  const layers = layersOf(schema);
  if (currencyOf(schema)) return 'money';
  if (layers.some((layer) => isUpload(layer as never) || definitionOf(layer) === definitionOf(fileInfo)))
    return 'file';
  const kinds = layers.map((layer) => {
    const { type, format = '' } = definitionOf(layer)!;
    return FORMATS[format] ?? KINDS[type];
  });
  return kinds.find(Boolean) ?? 'other';
}
