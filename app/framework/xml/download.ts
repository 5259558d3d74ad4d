import { Readable } from 'node:stream';
import { unescape } from 'node:querystring';
import { parameterOf } from '../http/media-type.js';
import { messageOf, PlinthError } from '../plinth-error.js';
import { XmlError } from './xml-error.js';

export interface Download {
  chunks: AsyncIterable<Uint8Array>;
  size: number | null;
  charset: string | undefined;
}

/** Starts to fetch `url`. Aborting `signal` closes the connection. */
export async function download(url: URL, signal: AbortSignal): Promise<Download> {
  if (url.protocol !== 'http:' && url.protocol !== 'https:') {
    throw new PlinthError(
      'E_INVALID_SOURCE',
      `Only http: and https: URLs are fetched, not ${url.protocol}. Give a file as a path, from fileURLToPath().`,
    );
  }
  // Exports often carry a key in their query, which does not belong in a log.
  const shown = url.origin + url.pathname;
  const failure = (reason: string, options?: ErrorOptions): XmlError =>
    new XmlError('download_failed', `The download of ${shown} failed: ${reason}.`, options);
  const fail = (cause: unknown): never => {
    throw failure(messageOf((cause as Error).cause ?? cause), { cause });
  };

  const response = await fetch(shown + url.search, { signal, headers: credentialsOf(url) }).catch(fail);
  if (!response.ok) throw failure(`the server answered ${response.status}`);

  async function* chunks(): AsyncGenerator<Uint8Array> {
    try {
      if (response.body) yield* Readable.fromWeb(response.body);
    } catch (cause) {
      fail(cause);
    }
  }
  const { headers } = response;
  // fetch undoes a Content-Encoding, so the length is then not that of the bytes which arrive here.
  const length = headers.has('Content-Encoding') ? null : headers.get('Content-Length');
  return {
    chunks: chunks(),
    size: length === null ? null : Number(length),
    charset: parameterOf(headers.get('Content-Type') ?? '', 'charset'),
  };
}

function credentialsOf({ username, password }: URL): Record<string, string> {
  if (username === '' && password === '') return {};
  return { Authorization: `Basic ${Buffer.from(unescape(`${username}:${password}`)).toString('base64')}` };
}
