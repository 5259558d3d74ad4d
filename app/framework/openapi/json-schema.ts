import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import { UploadedFile } from '../http/uploads/uploaded-file.js';
import { messageOf, PlinthError } from '../plinth-error.js';
import { definitionOf } from '../validation/schema-layers.js';

/** JSON Schema 2020-12, with types for the keywords that are read here. */
export interface JsonSchema {
  $ref?: string;
  $defs?: Record<string, JsonSchema>;
  format?: string;
  minLength?: number;
  maxLength?: number;
  properties?: Record<string, JsonSchema>;
  patternProperties?: Record<string, JsonSchema>;
  additionalProperties?: JsonSchema | boolean;
  required?: string[];
  items?: JsonSchema;
  prefixItems?: JsonSchema[];
  allOf?: JsonSchema[];
  anyOf?: JsonSchema[];
  oneOf?: JsonSchema[];
  [keyword: string]: unknown;
}

interface ZodSchema {
  _zod: { def: { pattern?: RegExp }; bag: { Class?: unknown }; parent?: ZodSchema };
}

/** What a schema accepts, or what it gives. */
export type Side = 'input' | 'output';

const EXAMPLES: Partial<Record<string, string>> = {
  date: '2030-01-31',
  'date-time': '2030-01-31T09:30:00.000Z',
  email: 'name@example.com',
};

export function hasJsonSchema(schema: StandardSchemaV1): schema is StandardSchemaV1 & StandardJSONSchemaV1 {
  return 'jsonSchema' in schema['~standard'];
}

export function jsonSchemaOf(schema: StandardSchemaV1, side: Side, place: string): JsonSchema {
  if (!hasJsonSchema(schema)) {
    throw new PlinthError(
      'E_INVALID_SCHEMA',
      `A schema of ${place} cannot be described. Use one that offers Standard JSON Schema, as zod's do.`,
    );
  }
  const { vendor, jsonSchema } = schema['~standard'];
  const libraryOptions = vendor === 'zod' ? { unrepresentable: 'any', override: describeAsSent } : undefined;
  try {
    return jsonSchema[side]({ target: 'draft-2020-12', libraryOptions });
  } catch (cause) {
    const message = `A schema of ${place} cannot be described: ${messageOf(cause)}`;
    throw new PlinthError('E_INVALID_SCHEMA', message, { cause });
  }
}

/** What a reference such as `#/$defs/Article` points to in `root`. */
export function targetOf(reference: string, root: object): JsonSchema {
  const keys = reference.split('/').slice(1);
  return keys.reduce(
    (parent, key) => parent[key.replaceAll('~1', '/').replaceAll('~0', '~')] as JsonSchema,
    root as JsonSchema,
  );
}

/** JSON has no dates, bigints or uploads, so zod leaves them blank. This is how they travel here. */
function describeAsSent({ zodSchema, jsonSchema }: { zodSchema: ZodSchema; jsonSchema: JsonSchema }): void {
  const type = definitionOf(zodSchema)?.type;
  if (type === 'date') Object.assign(jsonSchema, { type: 'string', format: 'date-time' });
  if (type === 'bigint') Object.assign(jsonSchema, { type: 'string', pattern: String.raw`^-?\d+$` });
  if (isUpload(zodSchema)) Object.assign(jsonSchema, { type: 'string', format: 'binary' });
  // Nobody gains from reading that an integer is below 2^53.
  if (jsonSchema.minimum === Number.MIN_SAFE_INTEGER) delete jsonSchema.minimum;
  if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
  const { pattern } = zodSchema._zod.def;
  if (pattern && pattern.source === jsonSchema.pattern) addExample(jsonSchema, pattern);
}

/** zod gives a format its pattern too, from which a viewer would make up values such as the year 1192. */
function addExample(schema: JsonSchema, pattern: RegExp): void {
  const { format = '', minLength = 0, maxLength = Infinity } = schema;
  const example = EXAMPLES[format];
  if (!example || 'examples' in schema || 'example' in schema) return;
  if (example.match(pattern) && example.length >= minLength && example.length <= maxLength)
    schema.examples = [example];
}

/** Each check makes a copy of a schema, and only the original knows the class of `z.instanceof()`. */
export function isUpload({ _zod: { bag, parent } }: ZodSchema): boolean {
  return bag.Class === UploadedFile || (parent !== undefined && isUpload(parent));
}
