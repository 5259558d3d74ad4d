import { createHash } from 'node:crypto';
import * as http from 'node:http';
import * as https from 'node:https';
import { setTimeout as sleep } from 'node:timers/promises';
import { AwsV4Signer } from 'aws4fetch';
import { load } from '../commonjs.js';
import { ServiceUnavailableError } from '../http/http-error.js';
import { codeOf, messageOf, PlinthError } from '../plinth-error.js';
import type { S3Settings } from './s3-url.js';
import { outage } from './store.js';

export interface S3Request {
  method: 'GET' | 'HEAD' | 'PUT' | 'POST' | 'DELETE';
  key: string;
  query?: string;
  headers?: Record<string, string>;
  body?: Buffer | string;
}

export interface S3Answer {
  response: http.IncomingMessage;
  /** Empty for a GET that gave the file, which is still in the response. */
  xml: string;
  /** What the service calls its refusal, such as NoSuchKey. */
  error: string | undefined;
}

const PAUSES = [100, 500];
const PASSING = new Set([
  'InternalError',
  'ServiceUnavailable',
  'SlowDown',
  'RequestTimeout',
  'OperationAborted',
]);
/** How many timeouts an exchange may last that never falls silent. Joining a large file's parts takes minutes. */
const PATIENCE = 40;
const LONGEST_XML = 1024 ** 2;

/** Signs and sends requests. It uses Node's own client, since fetch() copies each body and unpacks answers. */
export class S3Client {
  readonly #settings: S3Settings;
  readonly #signingKeys = new Map<string, ArrayBuffer>();

  constructor(
    settings: S3Settings,
    private readonly timeout: number,
  ) {
    this.#settings = settings;
  }

  /** Tries again after a fault that may pass, then throws a 503. A refusal throws too, unless it is `expected`. */
  async send(request: S3Request, expected: readonly string[] = []): Promise<S3Answer> {
    for (let attempt = 0; ; attempt++) {
      try {
        return this.#checked(await this.#exchange(request), request, expected);
      } catch (error) {
        if (error instanceof PlinthError) throw error;
        // Silence has cost its time already.
        if (attempt === PAUSES.length || codeOf(error) === 'ETIMEDOUT') throw s3Outage(error);
        await sleep(PAUSES[attempt]);
      }
    }
  }

  /** A response's bytes. Only the time spent waiting for them counts, so a reader may be as slow as it likes. */
  async *chunksOf(response: http.IncomingMessage): AsyncGenerator<Buffer> {
    const watch = (): NodeJS.Timeout => setTimeout(() => response.destroy(late(this.timeout)), this.timeout);
    let timer = watch();
    try {
      for await (const chunk of response) {
        clearTimeout(timer);
        yield chunk;
        timer = watch();
      }
    } finally {
      clearTimeout(timer);
    }
  }

  async #exchange({ method, key, query, headers, body = '' }: S3Request): Promise<S3Answer> {
    const { base, ...credentials } = this.#settings;
    const signed = await new AwsV4Signer({
      ...credentials,
      service: 's3',
      cache: this.#signingKeys,
      method,
      url: base + key + (query ? `?${query}` : ''),
      headers: { ...headers, 'X-Amz-Content-Sha256': createHash('sha256').update(body).digest('hex') },
    }).sign();

    const { timeout } = this;
    const sending = (signed.url.protocol === 'https:' ? https : http).request(signed.url, {
      method,
      headers: { ...Object.fromEntries(signed.headers), 'Accept-Encoding': 'identity' },
      timeout,
    });
    let response: http.IncomingMessage | undefined;
    const giveUp = (after: number): unknown => (response ?? sending).destroy(late(after));
    const deadline = setTimeout(giveUp, PATIENCE * timeout, PATIENCE * timeout);
    try {
      response = await new Promise<http.IncomingMessage>((resolve, reject) => {
        sending.on('response', resolve).on('error', reject);
        sending.on('timeout', () => response ?? giveUp(timeout)).end(body);
      });
      if (method === 'GET' && isSuccess(response)) return { response, xml: '', error: undefined };
      const xml = await this.#textOf(response);
      // A POST that takes long is answered with 200 at once, and may end in an error all the same.
      const hasFailed = !isSuccess(response) || /<Error[\s>]/.test(xml);
      const error = hasFailed ? (textIn(xml, 'Code') ?? String(response.statusCode)) : undefined;
      return { response, xml, error };
    } finally {
      clearTimeout(deadline);
      // A service that answers early may never take the rest.
      if (body.length > 0 && !sending.writableFinished) sending.destroy();
    }
  }

  async #textOf(response: http.IncomingMessage): Promise<string> {
    let text = '';
    for await (const chunk of this.chunksOf(response)) {
      text += chunk.toString();
      if (text.length > LONGEST_XML) throw new Error('its answer is too long');
    }
    return text;
  }

  #checked(answer: S3Answer, { method, key }: S3Request, expected: readonly string[]): S3Answer {
    const { response, xml, error } = answer;
    if (error === undefined || expected.includes(error)) return answer;
    const status = response.statusCode!;
    const said = `${error} (${textIn(xml, 'Message') ?? response.statusMessage}) to ${method} ${key}`;
    if ((status >= 500 && status !== 501) || status === 429 || isSuccess(response) || PASSING.has(error))
      throw new Error(`it answered ${said}`);
    throw new PlinthError(
      'E_STORAGE_REFUSED',
      `The storage answered ${said}. Check STORAGE_URL's key, secret, bucket and region, and the key's rights.`,
    );
  }
}

export function s3Outage(cause: unknown): ServiceUnavailableError {
  if (cause instanceof ServiceUnavailableError) return cause;
  return outage(`The storage (STORAGE_URL) failed: ${messageOf(cause) || String(codeOf(cause))}.`, cause);
}

/** The text of the first such element. S3's answers are flat, so they need no parser. */
export function textIn(xml: string, element: string): string | undefined {
  const text = new RegExp(`<${element}>([^<]+)</`).exec(xml)?.[1];
  return text && load('entities').decodeXML(text);
}

function isSuccess({ statusCode }: http.IncomingMessage): boolean {
  return statusCode! < 300;
}

function late(time: number): Error {
  return Object.assign(new Error(`it did not answer within ${time} ms`), { code: 'ETIMEDOUT' });
}
