import type { Readable } from 'node:stream';
import type { Kernel } from '../application/kernel.js';
import { byteStream } from '../http/body/body-source.js';
import { NodeArrival, type Arrival } from '../http/incoming/arrival.js';
import type { HeaderBag } from '../http/message/header-bag.js';
import { FORM_TYPE, mediaTypeOf } from '../http/message/media-type.js';
import { flattenFields } from '../http/parsers/encode-fields.js';
import { buildFieldTree } from '../http/parsers/field-tree.js';
import type { ServerRequest } from '../http/server-request.js';
import { PlinthError } from '../plinth-error.js';
import { headersOf, withPropertiesOf, type ConnectRequest } from './connect.js';

type Content = Pick<Arrival, 'headers' | 'size' | 'open'>;

/** Plinth's request for one that has been through Express or Connect. It reads nothing of the body. */
export function receive(kernel: Kernel, incoming: ConnectRequest, target: string): ServerRequest {
  const direct = new NodeArrival(incoming);
  const { method, size, serverParams } = direct;
  const headers = headersOf(incoming);
  const wasRead = size !== 0 && incoming.readableDidRead;
  const kept = wasRead ? keptContent(incoming, headers) : undefined;
  const content = kept ?? { headers, size, open: () => (incoming.readableDidRead ? consumed() : incoming) };

  const arrival = { method, target, serverParams, hasLeft: () => direct.hasLeft(), ...content };
  const request = withPropertiesOf(incoming, kernel.receive(arrival, incoming.httpVersion));
  return wasRead && !kept && incoming.body !== undefined ? request.withParsedBody(incoming.body) : request;
}

/** The request with a form that Express has parsed nested as Plinth would have, whatever `extended` says. */
export function withNestedForm(request: ServerRequest): ServerRequest {
  const { given, exchange } = request.state;
  if (request.getMediaType() !== FORM_TYPE || typeof given.body !== 'object' || !given.body) return request;
  const fields = Object.entries(given.body).flatMap(([name, value]: [string, unknown]) =>
    flattenFields(name.endsWith('[]') ? { [name.slice(0, -2)]: [value].flat() } : { [name]: value }),
  );
  return request.withParsedBody(buildFieldTree(fields, exchange.allowance));
}

/** The bytes that a body parser has kept. It has inflated them, and `express.text()` has decoded them too. */
function keptContent({ body, rawBody }: ConnectRequest, sent: HeaderBag): Content | undefined {
  const plain = sent.without('Content-Encoding').without('Transfer-Encoding');
  const contentOf = (bytes: Buffer, headers: HeaderBag): Content => ({
    headers: headers.set('Content-Length', bytes.length),
    size: bytes.length,
    open: () => byteStream([bytes]),
  });
  const bytes = [rawBody, body].find((each) => Buffer.isBuffer(each));
  if (bytes) return contentOf(bytes, plain);

  const type = mediaTypeOf(sent.line('Content-Type'));
  // Of JSON, a string may as well be the parsed value.
  if (typeof body !== 'string' || type.endsWith('json')) return undefined;
  return contentOf(Buffer.from(body), plain.set('Content-Type', `${type || 'text/plain'}; charset=utf-8`));
}

function consumed(): Readable {
  throw new PlinthError(
    'E_BODY_CONSUMED',
    'Express or Connect middleware has read the body and not kept its bytes. Mount Plinth ahead of the body ' +
      'parser, or keep them: express.json({ verify: (req, res, bytes) => { req.rawBody = bytes; } }).',
  );
}
