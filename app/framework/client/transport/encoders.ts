import type { Awaitable } from '../../async.js';
import type { BodyInit, StreamInit } from '../../http/body/message-body.js';
import type { HttpRequest } from '../../http/http-request.js';
import { FORM_TYPE } from '../../http/media-type.js';
import type { Serializer } from '../../presenter/serializer.js';
import { encodeForm } from './form-fields.js';
import { encodeMultipart } from './multipart.js';

/** Puts a call's `body` into its request. It is not asked when the call has none. */
export type Encoder<In> = (request: HttpRequest, body: In, serializer: Serializer) => Awaitable<HttpRequest>;

const json: Encoder<unknown> = (request, body, serializer) =>
  filled(request, serializer.serialize(body), 'application/json');

const form: Encoder<object> = (request, body) => filled(request, encodeForm(body), FORM_TYPE);

const multipart: Encoder<object> = (request, values) => {
  const { body, type } = encodeMultipart(values);
  return request.withBody(body).withHeader('Content-Type', type);
};

const raw: Encoder<string | Uint8Array> = (request, body) => request.withBody(body);

const stream: Encoder<StreamInit> = (request, body) => filled(request, body, 'application/octet-stream');

const empty: Encoder<undefined> = (request) => request;

function contentType<In>(type: string, encoder: Encoder<In>): Encoder<In> {
  return async (...parts) => (await encoder(...parts)).withHeader('Content-Type', type);
}

/** The ways to send a body. */
export const encoders = Object.freeze({
  /** JSON, by the transport's serializer. */
  json,
  /** A URL-encoded form. Lists and objects get bracketed names. */
  form,
  /** A multipart form, from an object or `FormData`. A `File`, a `Blob` or an `UploadedFile` is streamed. */
  multipart,
  /** Text or bytes as they are, with no Content-Type. */
  raw,
  /** A stream, an async iterable or a `MessageBody`. */
  stream,
  /** No body. */
  empty,
  /** Another encoder's body under this type: `contentType('text/csv', encoders.raw)`. */
  contentType,
});

function filled(request: HttpRequest, body: BodyInit, type: string): HttpRequest {
  return request.withBody(body).withHeader('Content-Type', request.getHeaderLine('Content-Type') || type);
}
