import type { JsonSchema } from './json-schema.js';

/** The schemas that every document has. */
export const ENVELOPE_SCHEMAS: Readonly<Record<string, JsonSchema>> = {
  Notice: {
    type: 'object',
    properties: {
      type: { type: 'string', enum: ['success', 'info', 'warning', 'error'] },
      message: { type: 'string' },
      code: { type: 'string', description: 'A stable name for programs to act on.' },
      field: { type: 'string', description: 'The input field that the message is about.' },
    },
    required: ['type', 'message'],
  },
  ErrorEnvelope: {
    ...envelopeOf('error', { type: 'null' }),
    // A viewer would otherwise make one up, whose message has the type `success`.
    examples: [
      { status: 'error', data: null, messages: [{ type: 'error', message: 'The cause.', code: 'cause' }] },
    ],
  },
};

export function envelopeOf(status: 'success' | 'error', data: JsonSchema): JsonSchema {
  return {
    type: 'object',
    properties: {
      status: { type: 'string', const: status },
      data,
      messages: { type: 'array', items: { $ref: '#/components/schemas/Notice' } },
      meta: { type: 'object', additionalProperties: true },
    },
    required: ['status', 'data', 'messages'],
  };
}
