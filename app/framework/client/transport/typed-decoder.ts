import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Notice } from '../../http/notice.js';
import { ResponseError } from '../errors.js';
import type { Decoder } from './decoders.js';

/** A decoder that holds another one's result to a schema. */
export function typedDecoder<Out>(
  decoder: Decoder<unknown>,
  schema: StandardSchemaV1<unknown, Out>,
): Decoder<Out> {
  return {
    accept: decoder.accept,
    stream: decoder.stream,
    anyStatus: decoder.anyStatus,
    async decode(trip, serializer) {
      const result = await serializer.convert(await decoder.decode(trip, serializer), schema);
      if (!result.issues) return result.value;
      const messages = result.issues.map(toNotice);
      const first = messages
        .slice(0, 3)
        .map(({ field, message }) => (field ? `${field}: ${message}` : message));
      const problem = `was answered with data that does not fit the output type. ${first.join('; ')}`;
      throw new ResponseError('E_INVALID_RESPONSE', trip, problem, { messages });
    },
  };
}

function toNotice({ message, path = [] }: StandardSchemaV1.Issue): Notice {
  const field = path.map((step) => String(typeof step === 'object' ? step.key : step)).join('.');
  return { type: 'error', message, ...(field && { field }) };
}
