import type { HttpResponse } from '../../http/http-response.js';
import { FORM_TYPE } from '../../http/message/media-type.js';
import type { Message } from '../../http/message/message.js';
import { queryFields } from '../../http/parsers/url-encoded.js';
import type { Logger } from '../../logging/logger.js';
import { MASK, masker } from '../../logging/mask.js';
import { ResponseError, withoutSecrets } from '../errors.js';
import type { ClientMiddleware } from '../http-client.js';

export interface LogRequestsOptions {
  /** Also log the headers of the request and the response. */
  headers?: boolean;
  /** Also log the query, and both bodies where they are JSON or a form. */
  bodies?: boolean;
  /** Keys and headers to mask, besides those named like a password, secret, token, key, signature or cookie. */
  mask?: readonly string[];
}

type Mask = (value: unknown) => unknown;

const LONGEST_BODY = 16 * 1024;
// What other services call their secrets.
const MORE_SECRETS = ['key', 'signature', 'credential', 'assertion', 'verifier'];
const SHORT_SECRET = /^(?:sig|code|auth|pass|pwd)$/i;
const URL_HEADER = /^(?:(?:content-)?location|referer|link)$/i;

/** Logs one line for each request. It reads no stream, so both bodies stay as they were. */
export function logRequests(logger: Logger, options: LogRequestsOptions = {}): ClientMiddleware {
  const mask = masker([...MORE_SECRETS, ...(options.mask ?? [])]);
  const details = (side: string, message: Message): object => ({
    ...(options.headers && { [`${side}Headers`]: headersOf(message, mask) }),
    ...(options.bodies && { [`${side}Body`]: bodyOf(message, mask) }),
  });

  return async (request, next) => {
    const start = performance.now();
    const uri = request.getUri();
    const line = (response: HttpResponse | undefined): object => ({
      method: request.getMethod(),
      url: withoutSecrets(uri),
      status: response?.getStatusCode(),
      ms: Math.round((performance.now() - start) * 10) / 10,
      ...(options.bodies && { query: fieldsOf(uri.getQuery(), mask) }),
      ...details('request', request),
      ...(response && details('response', response)),
    });
    try {
      const response = await next(request);
      logger.info(line(response), 'Outgoing request');
      return response;
    } catch (error) {
      const response = error instanceof ResponseError ? error.response : undefined;
      logger.warn({ ...line(response), err: error }, 'Outgoing request failed');
      throw error;
    }
  };
}

function headersOf(message: Message, mask: Mask): unknown {
  const lines = Object.entries(message.getHeaders()).map(([name, values]) => {
    const line = values.join(', ');
    return [name, URL_HEADER.test(name) ? line.replaceAll(/(?<=\/\/)[^/]*@|[?#][^>]*/g, '') : line];
  });
  return mask(Object.fromEntries(lines));
}

/** Only JSON and forms have keys to mask by. Any other text may show a secret anywhere. */
function bodyOf(message: Message, mask: Mask): unknown {
  const { content } = message.getBody().source;
  if (content === undefined) return '[not read]';
  if (content.length === 0) return undefined;
  if (content.length > LONGEST_BODY) return '[too long]';
  const type = message.getMediaType();
  if (type === FORM_TYPE) return fieldsOf(content.toString('latin1'), mask);
  try {
    return type.endsWith('json') ? mask(JSON.parse(content.toString())) : '[not shown]';
  } catch {
    return '[unreadable]';
  }
}

function fieldsOf(encoded: string, mask: Mask): unknown {
  const fields = new Map<string, string[]>();
  for (const [name, value] of queryFields(encoded)) {
    fields.set(name, [...(fields.get(name) ?? []), SHORT_SECRET.test(name) ? MASK : value]);
  }
  return mask(
    Object.fromEntries([...fields].map(([name, values]) => [name, values.length > 1 ? values : values[0]])),
  );
}
