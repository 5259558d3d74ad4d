import type { JsonSchema } from './json-schema.js';

const JSON_TYPE = 'application/json';

/** The shape that a custom `JsonPresenter` gives its answers, in JSON Schema. What is left out stays standard. */
export interface EnvelopeDescription {
  /** The schema of a successful answer, from that of its data. */
  success?: (data: Record<string, unknown>) => Record<string, unknown>;
  error?: Record<string, unknown>;
  /** The media type of a successful answer. Default `application/json`. */
  successType?: string;
  /** The media type of an error. Default `application/json`. */
  errorType?: string;
}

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

/** The `content` of a successful response. */
export function successContent(
  { success, successType = JSON_TYPE }: EnvelopeDescription,
  data: JsonSchema,
): object {
  return { [successType]: { schema: success ? success(data) : envelopeOf('success', data) } };
}

/** The `content` of an error response. */
export function errorContent({ errorType = JSON_TYPE }: EnvelopeDescription): object {
  return { [errorType]: { schema: { $ref: '#/components/schemas/ErrorEnvelope' } } };
}

function envelopeOf(status: 'success' | 'error', data: JsonSchema): JsonSchema {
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
