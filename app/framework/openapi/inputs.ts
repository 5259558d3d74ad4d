import { MULTIPART_TYPE } from '../http/message/media-type.js';
import type { Placeholder } from '../urls/placeholder.js';
import type { Components } from './components.js';
import type { JsonSchema } from './json-schema.js';

const BRACKETS = { style: 'deepObject', explode: true };

export const IF_MATCH = {
  name: 'If-Match',
  in: 'header',
  description: 'The `ETag` that you have read, with its quotes. Without it, a later change is overwritten.',
  schema: { type: 'string' },
};

export function pathParameter({ kind, source, takesSlashes }: Placeholder, name: string): object {
  const schemas = {
    int: { type: 'integer', minimum: 0 },
    regex: { type: 'string', pattern: `^(?:${source})$` },
    text: { type: 'string' },
    rest: { type: 'string' },
  };
  const description = takesSlashes
    ? `${kind === 'rest' ? 'The rest of the path. ' : ''}It may hold slashes.`
    : undefined;
  return { name, in: 'path', required: true, description, schema: schemas[kind] };
}

/** A parameter for each field. A schema with no fixed fields, such as a union, is one object spread over the query. */
export function queryParameters(query: JsonSchema, components: Components): object[] {
  const { properties, required = [] } = components.resolve(query);
  if (!properties) return [{ name: 'query', in: 'query', style: 'form', explode: true, schema: query }];
  return Object.entries(properties).map(([name, schema]) => ({
    name,
    in: 'query',
    required: required.includes(name),
    description: schema.description,
    ...(isObject(schema, components) && BRACKETS),
    schema,
  }));
}

/** JSON, and multipart where there are uploads. JSON cannot carry them, so it is offered if they are optional. */
export function requestBody(body: JsonSchema, components: Components): object {
  const resolved = components.resolve(body);
  const { properties, required = [] } = resolved;
  const isRequired = !properties || required.length > 0;
  if (!components.hasFile(body))
    return { required: isRequired, content: { 'application/json': { schema: body } } };

  const fields = Object.entries(properties ?? {});
  const plain = Object.fromEntries(fields.filter(([, schema]) => !components.hasFile(schema)));
  const fitsJson = properties && required.every((name) => Object.hasOwn(plain, name));
  const nested = fields.filter(([, schema]) => isObject(schema, components));
  const encoding =
    nested.length > 0 ? Object.fromEntries(nested.map(([name]) => [name, BRACKETS])) : undefined;
  return {
    required: isRequired,
    content: {
      ...(fitsJson && { 'application/json': { schema: { ...resolved, properties: plain } } }),
      [MULTIPART_TYPE]: { schema: body, encoding },
    },
  };
}

function isObject(schema: JsonSchema, components: Components): boolean {
  const { type, anyOf = [], oneOf = [] } = components.resolve(schema);
  return type === 'object' || [...anyOf, ...oneOf].some((option) => isObject(option, components));
}
