import { isDeepStrictEqual } from 'node:util';
import type { StandardSchemaV1 } from '@standard-schema/spec';
import { ENVELOPE_SCHEMAS, type EnvelopeDescription } from './envelope.js';
import { jsonSchemaOf, type JsonSchema, type Side } from './json-schema.js';
import { PageSchema } from './page-of.js';

const HOME = '#/components/schemas/';

/** The named and the recursive schemas of one document. */
export class Components {
  readonly schemas = new Map<string, JsonSchema>(Object.entries(structuredClone(ENVELOPE_SCHEMAS)));

  constructor(readonly envelope: EnvelopeDescription = {}) {
    if (envelope.error) this.schemas.set('ErrorEnvelope', envelope.error);
  }

  /** The schema for use in the document. What it defines moves here, since `#` is then the document. */
  describe(schema: StandardSchemaV1, side: Side, place: string): JsonSchema {
    if (schema instanceof PageSchema) return PageSchema.describe(this.describe(schema.item, side, place));
    const { $schema: _dialect, $defs = {}, ...root } = jsonSchemaOf(schema, side, place);
    const parts = Object.entries($defs).map(([name, part]) => ({
      reference: `#/$defs/${name.replaceAll('~', '~0').replaceAll('/', '~1')}`,
      name: name.replace(/^__schema\d+$/, 'Schema').replaceAll(/[^\w.-]/g, '_'),
      part,
    }));
    const isRecursive = JSON.stringify([root, $defs]).includes('"$ref":"#"');
    if (isRecursive) parts.push({ reference: '#', name: 'Schema', part: root });
    return relinked(isRecursive ? { $ref: '#' } : root, this.#adopt(parts));
  }

  /** What a reference leads to. Any other schema is given back. */
  resolve(schema: JsonSchema): JsonSchema {
    const { $ref, ...own } = schema;
    const target = $ref && this.schemas.get($ref.slice(HOME.length));
    return target ? { ...this.resolve(target), ...own } : schema;
  }

  /** Whether there is an upload anywhere in the schema. */
  hasFile(schema: unknown, seen = new Set<string>()): boolean {
    if (typeof schema !== 'object' || schema === null) return false;
    const { $ref, format } = schema as JsonSchema;
    if (typeof $ref !== 'string')
      return format === 'binary' || Object.values(schema).some((inner) => this.hasFile(inner, seen));
    return !seen.has($ref) && this.hasFile(this.resolve(schema as JsonSchema), seen.add($ref));
  }

  /** Gives each reference's new name. A name that a different schema has gets a number. */
  #adopt(parts: readonly { reference: string; name: string; part: JsonSchema }[]): Map<string, string> {
    const numbers = parts.map(() => 1);
    // A new name changes the parts that refer to it, so all are compared again.
    for (;;) {
      const chosen = parts.map(({ name }, at) => (numbers[at] === 1 ? name : `${name}${numbers[at]}`));
      const names = new Map(parts.map(({ reference }, at) => [reference, chosen[at]!]));
      const schemas = parts.map(({ part }) => relinked(part, names));
      const clash = chosen.findIndex(
        (name, at) =>
          chosen.indexOf(name) < at ||
          (this.schemas.has(name) && !isDeepStrictEqual(this.schemas.get(name), schemas[at])),
      );
      if (clash < 0) {
        for (const [at, name] of chosen.entries()) this.schemas.set(name, schemas[at]!);
        return names;
      }
      numbers[clash]!++;
    }
  }
}

function relinked(schema: JsonSchema, names: ReadonlyMap<unknown, string>): JsonSchema {
  const relink = (key: string, value: unknown): unknown =>
    key === '$ref' && names.has(value) ? HOME + names.get(value)! : value;
  return JSON.parse(JSON.stringify(schema, relink)) as JsonSchema;
}
