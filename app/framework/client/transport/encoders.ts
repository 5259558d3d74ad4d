import type { Awaitable } from '../../async.js';
import type { BodyInit, StreamInit } from '../../http/body/message-body.js';
import type { HttpRequest } from '../../http/http-request.js';
import { FORM_TYPE } from '../../http/message/media-type.js';
import type { Serializer } from '../../presenter/serializer.js';
import { encodeForm } from './form-fields.js';
import { encodeMultipart } from './multipart.js';

/** Puts a call's `body` into its request. It is not asked when the call has none. */
export type Encoder<In> = (request: HttpRequest, body: In, serializer: Serializer) => Awaitable<HttpRequest>;

// JSON has a form for null, so it is sent wherever the method allows a body.
const json: Encoder<unknown> = (request, body, serializer) =>
  body === null && /^(?:GET|HEAD)$/i.test(request.getMethod())
    ? request
    : filled(request, serializer.serialize(body), 'application/json');

const form = unlessNull<object>((request, body) => filled(request, encodeForm(body), FORM_TYPE));

const multipart = unlessNull<object>((request, values) => {
  const { body, type } = encodeMultipart(values);
  return request.withBody(body).withHeader('Content-Type', type);
});

const raw = unlessNull<string | Uint8Array>((request, body) => request.withBody(body));

const stream = unlessNull<StreamInit>((request, body) => filled(request, body, 'application/octet-stream'));

const empty: Encoder<null | undefined> = (request) => request;

function contentType<In>(type: string, encoder: Encoder<In>): Encoder<In> {
  return async (request, body, serializer) => {
    const encoded = await encoder(request, body, serializer);
    return body === null && encoded === request ? request : encoded.withHeader('Content-Type', type);
  };
}

function unlessNull<In>(encoder: Encoder<In>): Encoder<In | null> {
  return (request, body, serializer) => (body === null ? request : encoder(request, body, serializer));
}

/** The ways to send a body. For all but `json`, `null` is no body. */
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
