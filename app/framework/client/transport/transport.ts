import type { StandardSchemaV1 } from '@standard-schema/spec';
import { HttpRequest } from '../../http/http-request.js';
import type { HttpResponse } from '../../http/http-response.js';
import type { HeaderRecord } from '../../http/message/header-bag.js';
import type { FieldTree } from '../../http/parsers/field-tree.js';
import { statusError } from '../errors.js';
import type { HttpClient, SendOptions } from '../http-client.js';
import type { BinaryFile } from './binary-file.js';
import { decoders, type Decoder } from './decoders.js';
import { encoders, type Encoder } from './encoders.js';
import { TransportSerializer } from './transport-serializer.js';
import { typedDecoder } from './typed-decoder.js';
import { uriBuilders, type UriBuilder, type UriParameters } from './uri-builders.js';

/** One call to another service. */
export interface TransportRequest<In> {
  method: string;
  uri: string;
  uriParameters?: UriParameters;
  body?: In;
  headers?: HeaderRecord;
}

export interface TransportOptions {
  /** Default `uriBuilders.template`. */
  uriBuilder?: UriBuilder;
  serializer?: TransportSerializer;
}

export interface TransportParts<In, Out> extends TransportOptions {
  encoder: Encoder<In>;
  decoder: Decoder<Out>;
}

/**
 * Sends values of one type and gives back values of another. A status other than 2xx is a `ResponseError`.
 *
 * @example
 * const users = Transport.json(client).withOutputType(z.object({ name: z.string() }));
 * const { name } = await users.send({ method: 'GET', uri: '/users/{id}', uriParameters: { id: 7 } });
 */
export class Transport<In, Out> {
  constructor(
    private readonly client: HttpClient,
    private readonly parts: TransportParts<In, Out>,
  ) {}

  /** JSON both ways. */
  static json<In = unknown>(client: HttpClient, options?: TransportOptions): Transport<In, unknown> {
    return new Transport(client, { ...options, encoder: encoders.json, decoder: decoders.json });
  }

  /** A URL-encoded form both ways. */
  static form(client: HttpClient, options?: TransportOptions): Transport<object | null, FieldTree> {
    return new Transport(client, { ...options, encoder: encoders.form, decoder: decoders.form });
  }

  /** Text or bytes out, text back. */
  static raw(client: HttpClient, options?: TransportOptions): Transport<string | Uint8Array | null, string> {
    return new Transport(client, { ...options, encoder: encoders.raw, decoder: decoders.raw });
  }

  /** Text or bytes out, and the whole response back, whatever its status. */
  static response(
    client: HttpClient,
    options?: TransportOptions,
  ): Transport<string | Uint8Array | null, HttpResponse> {
    return new Transport(client, { ...options, encoder: encoders.raw, decoder: decoders.response });
  }

  /** Nothing out, a file back. */
  static download(client: HttpClient, options?: TransportOptions): Transport<null | undefined, BinaryFile> {
    return new Transport(client, { ...options, encoder: encoders.empty, decoder: decoders.file });
  }

  /** A transport whose result is checked and typed by any Standard Schema, such as zod's. */
  withOutputType<Typed>(schema: StandardSchemaV1<unknown, Typed>): Transport<In, Typed> {
    return new Transport(this.client, { ...this.parts, decoder: typedDecoder(this.parts.decoder, schema) });
  }

  async send(call: TransportRequest<In>, options: Omit<SendOptions, 'stream'> = {}): Promise<Out> {
    const {
      encoder,
      decoder,
      uriBuilder = uriBuilders.template,
      serializer = new TransportSerializer(),
    } = this.parts;
    const uri = uriBuilder(call.uri, call.uriParameters ?? {});
    let request = new HttpRequest(call.method, uri, { headers: call.headers });
    if (decoder.accept && !request.hasHeader('Accept'))
      request = request.withHeader('Accept', decoder.accept);
    if (call.body !== undefined) request = await encoder(request, call.body, serializer);

    const response = await this.client.send(request, { ...options, stream: decoder.stream });
    if (response.getStatusCode() >= 300 && !decoder.anyStatus) throw await statusError({ request, response });
    return decoder.decode({ request, response }, serializer);
  }
}
