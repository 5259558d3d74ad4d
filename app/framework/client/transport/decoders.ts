import type { Readable } from 'node:stream';
import type { Awaitable } from '../../async.js';
import type { HttpResponse } from '../../http/http-response.js';
import { Allowance, DEFAULT_LIMITS } from '../../http/incoming/limits.js';
import { FORM_TYPE, parameterOf } from '../../http/message/media-type.js';
import { buildFieldTree, type FieldTree } from '../../http/parsers/field-tree.js';
import { formFields } from '../../http/parsers/url-encoded.js';
import { decodeDocument } from '../../http/text/charset.js';
import { messageOf } from '../../plinth-error.js';
import { isEnvelope } from '../envelope.js';
import { ResponseError, type RoundTrip } from '../errors.js';
import { BinaryFile } from './binary-file.js';
import type { TransportSerializer } from './transport-serializer.js';

/** Makes a call's result from its response. */
export interface Decoder<Out> {
  /** The Accept header, unless the call sets one. */
  readonly accept?: string;
  /** Take the response before its body has arrived. */
  readonly stream?: boolean;
  /** Also take a response that is not 2xx, for which the transport would throw. */
  readonly anyStatus?: boolean;
  decode(trip: RoundTrip, serializer: TransportSerializer): Awaitable<Out>;
}

const json: Decoder<unknown> = {
  accept: 'application/json',
  decode: (trip, serializer) =>
    parsed(trip, 'JSON', (bytes, charset) => {
      const text = decodeDocument(bytes, charset);
      return text.trim() === '' ? null : serializer.deserialize(text);
    }),
};

const form: Decoder<FieldTree> = {
  accept: FORM_TYPE,
  decode: (trip) =>
    parsed(trip, 'form', (bytes, charset) =>
      buildFieldTree(formFields(bytes, charset), new Allowance(DEFAULT_LIMITS)),
    ),
};

const envelope: Decoder<unknown> = {
  accept: 'application/json',
  async decode(trip, serializer) {
    if (trip.response.getStatusCode() === 204) return null;
    const body = await json.decode(trip, serializer);
    if (!isEnvelope(body)) {
      const problem =
        'was answered with no envelope of status, data and messages. Use decoders.json for plain JSON.';
      throw new ResponseError('E_INVALID_RESPONSE', trip, problem);
    }
    if (body.status === 'success') return body.data;
    throw new ResponseError('E_RESPONSE_STATUS', trip, 'was answered with an error.', {
      messages: body.messages,
    });
  },
};

const raw: Decoder<string> = { decode: ({ response }) => response.getBody().text() };
const stream: Decoder<Readable> = { stream: true, decode: ({ response }) => response.getBody().stream() };
const response: Decoder<HttpResponse> = { anyStatus: true, decode: (trip) => trip.response };
const file: Decoder<BinaryFile> = { stream: true, decode: (trip) => new BinaryFile(trip) };

/** The ways to read a response. */
export const decoders = Object.freeze({
  /** JSON, or `null` for no body. */
  json,
  /** A URL-encoded form, nested by the brackets in its names. */
  form,
  /** The `data` of Plinth's envelope. */
  envelope,
  /** Text, in the charset that the response names. */
  raw,
  /** A stream of any size. */
  stream,
  /** The whole response, whatever its status. */
  response,
  /** A `BinaryFile`. */
  file,
});

async function parsed<Out>(
  trip: RoundTrip,
  format: string,
  parse: (bytes: Buffer, charset: string | undefined) => Out,
): Promise<Out> {
  const bytes = await trip.response.getBody().source.bytes();
  try {
    return parse(bytes, parameterOf(trip.response.getHeaderLine('Content-Type'), 'charset'));
  } catch (cause) {
    const type = trip.response.getMediaType() || 'a body';
    const problem = `was answered with ${type} that is no valid ${format}: ${messageOf(cause)}`;
    throw new ResponseError('E_INVALID_RESPONSE', trip, problem, { cause });
  }
}
