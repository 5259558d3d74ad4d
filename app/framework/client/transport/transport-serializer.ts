import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Awaitable } from '../../async.js';
import { Serializer } from '../../presenter/serializer.js';

/** How a transport writes JSON, reads it, and makes a result of the output type. Subclass it to change any. */
export class TransportSerializer extends Serializer {
  deserialize(text: string): unknown {
    // Once merged into another object, a `__proto__` key would change its prototype.
    const suspect = text.includes('__proto__') || text.includes('\\u00');
    return JSON.parse(
      text,
      suspect ? (key, value: unknown) => (key === '__proto__' ? undefined : value) : undefined,
    );
  }

  convert<Out>(
    value: unknown,
    schema: StandardSchemaV1<unknown, Out>,
  ): Awaitable<StandardSchemaV1.Result<Out>> {
    return schema['~standard'].validate(value);
  }
}
