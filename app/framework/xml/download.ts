import { HttpClientError, problemOf } from '../client/errors.js';
import { FetchClient } from '../client/fetch-client.js';
import { HttpRequest } from '../http/http-request.js';
import { parameterOf } from '../http/message/media-type.js';
import { PlinthError } from '../plinth-error.js';
import type { XmlOptions } from './options.js';
import { XmlError } from './xml-error.js';

export interface Download {
  chunks: AsyncIterable<Uint8Array>;
  size: number | null;
  charset: string | undefined;
}

/** Starts to fetch `url`. Aborting `signal` closes the connection. */
export async function download(
  url: URL,
  signal: AbortSignal,
  { proxyFromEnv }: XmlOptions,
): Promise<Download> {
  if (url.protocol !== 'http:' && url.protocol !== 'https:') {
    throw new PlinthError(
      'E_INVALID_SOURCE',
      `Only http: and https: URLs are fetched, not ${url.protocol}. Give a file as a path, from fileURLToPath().`,
    );
  }
  // Exports often carry a key in their query, which does not belong in a log.
  const failure = (problem: string, options?: ErrorOptions): XmlError =>
    new XmlError('download_failed', `The download of ${url.origin}${url.pathname} ${problem}`, options);
  const fail = (cause: unknown): never => {
    throw cause instanceof HttpClientError ? failure(problemOf(cause), { cause }) : cause;
  };

  const response = await new FetchClient({ timeout: Infinity, maxRedirects: 20, proxyFromEnv })
    .send(new HttpRequest('GET', url), { signal, stream: true, redirectCookies: true })
    .catch(fail);
  const status = response.getStatusCode();
  if (status >= 300) throw failure(`failed: the server answered ${status}.`);

  async function* chunks(): AsyncGenerator<Uint8Array> {
    try {
      yield* response.getBody().stream();
    } catch (cause) {
      fail(cause);
    }
  }
  const length = response.getHeaderLine('Content-Length');
  return {
    chunks: chunks(),
    size: length === '' ? null : Number(length),
    charset: parameterOf(response.getHeaderLine('Content-Type'), 'charset'),
  };
}
