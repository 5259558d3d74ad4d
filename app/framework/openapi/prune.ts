import { targetOf, type JsonSchema } from './json-schema.js';

/** JSON data without the fields that none of the schemas declares. `root` is what their references point into. */
export function prune(data: unknown, schemas: readonly JsonSchema[], root: JsonSchema): unknown {
  if (typeof data !== 'object' || data === null) return data;
  const shapes = schemas.flatMap((schema) => alternativesOf(schema, root));

  if (Array.isArray(data)) {
    return data.map((item, at) => {
      const declared = shapes.map(({ prefixItems, items }) => prefixItems?.[at] ?? items ?? {});
      return prune(item, declared, root);
    });
  }
  // A schema that names no fields, such as that of `unknown`, stands for the whole value.
  if (!shapes.some((shape) => shape.properties ?? shape.patternProperties ?? shape.additionalProperties))
    return data;
  return Object.fromEntries(
    Object.entries(data).flatMap(([key, value]) => {
      const declared = shapes.flatMap((shape) => schemasOfField(shape, key));
      return declared.length > 0 ? [[key, prune(value, declared, root)]] : [];
    }),
  );
}

function alternativesOf(schema: JsonSchema, root: JsonSchema): JsonSchema[] {
  const { $ref, allOf = [], anyOf = [], oneOf = [] } = schema;
  const inner = [...($ref ? [targetOf($ref, root)] : []), ...allOf, ...anyOf, ...oneOf];
  return [schema, ...inner.flatMap((each) => alternativesOf(each, root))];
}

function schemasOfField(shape: JsonSchema, key: string): JsonSchema[] {
  const { properties = {}, patternProperties = {}, additionalProperties } = shape;
  if (Object.hasOwn(properties, key)) return [properties[key]!];
  const matches = Object.entries(patternProperties).filter(([pattern]) => new RegExp(pattern, 'u').test(key));
  if (matches.length > 0) return matches.map(([, schema]) => schema);
  if (!additionalProperties) return [];
  return [additionalProperties === true ? {} : additionalProperties];
}
