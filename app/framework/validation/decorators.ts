import type { StandardSchemaV1 } from '@standard-schema/spec';
import { declareAction, type ArgumentSource } from '../controllers/declarations.js';
import { PlinthError } from '../plinth-error.js';
import { validateBody, validateQuery } from './validate.js';

type Decorator = (prototype: object, method: string | symbol | undefined, index: number) => void;

/** A parameter that is filled from the request by a schema. */
export interface InputSource extends ArgumentSource {
  readonly part: 'body' | 'query';
  readonly schema: StandardSchemaV1;
}

/** Fills the parameter with the request's body and files, as a Standard Schema such as zod's gives them. */
export function Body(schema: StandardSchemaV1): Decorator {
  return fill('body', schema, ({ request }) => validateBody(request, schema));
}

/** Fills the parameter with the request's query, as a Standard Schema such as zod's gives it. */
export function Query(schema: StandardSchemaV1): Decorator {
  return fill('query', schema, ({ request }) => validateQuery(request, schema));
}

function fill(part: InputSource['part'], schema: StandardSchemaV1, source: ArgumentSource): Decorator {
  return (prototype, method = 'constructor', index) => {
    assertSchema(schema, `Parameter ${index + 1} of ${prototype.constructor.name}.${String(method)}`);
    declareAction(prototype, method).sources.set(index, Object.assign(source, { part, schema }));
  };
}

export function assertSchema(schema: StandardSchemaV1 | undefined, place: string): void {
  if (typeof schema?.['~standard']?.validate === 'function') return;
  throw new PlinthError('E_INVALID_SCHEMA', `${place} needs a Standard Schema, such as z.object({ ... }).`);
}
