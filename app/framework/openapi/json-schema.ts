import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import { UploadedFile } from '../http/uploaded-file.js';
import { messageOf, PlinthError } from '../plinth-error.js';
import { definitionOf } from '../validation/conversion.js';

/** JSON Schema 2020-12, with types for the keywords that are read here. */
export interface JsonSchema {
  $ref?: string;
  $defs?: Record<string, JsonSchema>;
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
  _zod: { bag: { Class?: unknown }; parent?: ZodSchema };
}

/** What a schema accepts, or what it gives. */
export type Side = 'input' | 'output';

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
}

/** Each check makes a copy of a schema, and only the original knows the class of `z.instanceof()`. */
function isUpload({ _zod: { bag, parent } }: ZodSchema): boolean {
  return bag.Class === UploadedFile || (parent !== undefined && isUpload(parent));
}
