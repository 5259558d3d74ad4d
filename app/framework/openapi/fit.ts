import type { StandardSchemaV1 } from '@standard-schema/spec';
import { toJson } from '../http/text/to-json.js';
import { PlinthError } from '../plinth-error.js';
import { hasJsonSchema, jsonSchemaOf, type JsonSchema } from './json-schema.js';
import { prune } from './prune.js';

const MOST_ISSUES = 5;

/** A function that gives data as the schema declares it, or throws. */
export function fitterOf(schema: StandardSchemaV1, place: string): (data: unknown) => unknown {
  const check = checkerOf(schema, place);
  return (data) => {
    const result = check(data);
    if (!result.issues) return result.value;
    const problems = result.issues.slice(0, MOST_ISSUES).map(({ path = [], message }) => {
      const keys = path.map((step) => String(typeof step === 'object' ? step.key : step));
      return `${['data', ...keys].join('.')}: ${message}`;
    });
    throw new PlinthError('E_INVALID_ANSWER', `The answer does not fit ${place}.\n${problems.join('\n')}`);
  };
}

/** As the schema's own `validate()`, but never async, and with no undeclared field in its value. */
export function checkerOf(
  schema: StandardSchemaV1,
  place: string,
): (data: unknown) => StandardSchemaV1.Result<unknown> {
  const standard = schema['~standard'];
  // The standard lets a library keep the fields that a schema does not name. zod is known to drop them.
  const mayKeepFields = standard.vendor !== 'zod' && hasJsonSchema(schema);
  let declared: JsonSchema | undefined;

  return (data) => {
    const result = standard.validate(data);
    if (result instanceof Promise) {
      result.catch(() => {});
      const problem = 'is async, or one of its checks threw. An answer is checked without waiting.';
      throw new PlinthError('E_INVALID_SCHEMA', `The schema of ${place} ${problem}`);
    }
    if (result.issues || !mayKeepFields) return result;
    declared ??= jsonSchemaOf(schema, 'output', place);
    return { value: prune(JSON.parse(toJson(result.value)), [declared], declared) };
  };
}
