import { readdirSync } from 'node:fs';
import { UploadedFile, type AppOptions, type RouteBuilder, type ServerRequest } from 'plinth-mvc';
import { expect, vi } from 'vitest';
import { folderWith, serve } from '../harness.js';

export const JSON_TYPE = 'application/json';
export const XML = 'application/xml';
export const FORM = 'application/x-www-form-urlencoded';
export const MULTIPART = 'multipart/form-data; boundary=frontier';
export const SEED = 20_260_101;

type Body = string | Uint8Array;
type Part = [disposition: string, content: Body, ...headers: string[]];

export const latin1 = (text: string) => Buffer.from(text, 'latin1');
export const field = (name: string, value: Body): Part => [`name="${name}"`, value];
export const file = (name: string, content: Body, filename = 'a.txt'): Part => [
  `name="${name}"; filename="${filename}"`,
  content,
];

/** A multipart body for `MULTIPART`, byte for byte as given. */
export function multipart(...parts: Part[]) {
  const pieces = parts.flatMap(([disposition, content, ...headers]) => [
    ['--frontier', `Content-Disposition: form-data; ${disposition}`, ...headers, '', ''].join('\r\n'),
    content,
    '\r\n',
  ]);
  return Buffer.concat([...pieces, '--frontier--\r\n'].map((piece) => Buffer.from(piece)));
}

/** The start of a POST, for a raw connection. */
export function head(path: string, headers: Record<string, string | number>) {
  const lines = Object.entries(headers).map(([name, value]) => `${name}: ${value}\r\n`);
  return `POST ${path} HTTP/1.1\r\nHost: localhost\r\n${lines.join('')}\r\n`;
}

/** An action that answers with the parsed body and a description of each file. */
export async function echo(request: ServerRequest) {
  return { body: await request.getParsedBody(), files: await described(await request.getUploadedFiles()) };
}

async function described(node: any): Promise<unknown> {
  if (node instanceof UploadedFile) return `${node.getClientFilename()}: ${await node.getStream().text()}`;
  if (Array.isArray(node)) return Promise.all(node.map(described));
  const entries = Object.entries(node).map(async ([name, child]) => [name, await described(child)]);
  return Object.fromEntries(await Promise.all(entries));
}

/** Serves JSON routes, by default `echo` at `/`, with a temporary folder of their own. */
export async function serveBodies(
  options: Partial<AppOptions> = {},
  define: (r: RouteBuilder) => unknown = (r) => r.any('/', echo),
) {
  const tempDir = folderWith();
  const served = await serve((app) => app.router('api', { renderer: 'json' }, (r) => void define(r)), {
    tempDir,
    ...options,
  });

  async function send(type: string | undefined, body?: Body | FormData, more: Sending = {}) {
    const { path = '/', method = 'POST', headers } = more;
    const response = await fetch(served.url + path, {
      method,
      headers: { ...(type && { 'Content-Type': type }), ...headers },
      body: typeof body === 'string' ? Buffer.from(body) : body,
    });
    const { data, messages } = (await response.json()) as any;
    return {
      status: response.status,
      data,
      body: data?.body,
      files: data?.files,
      error: messages[0]?.message,
    };
  }

  const temporaryFiles = () => readdirSync(tempDir, { recursive: true });
  const expectCleanedUp = () => eventually(() => expect(readdirSync(tempDir)).toEqual([]));
  return { ...served, send, temporaryFiles, expectCleanedUp };
}

interface Sending {
  path?: string;
  method?: string;
  headers?: Record<string, string>;
}

export const eventually = (check: () => void) => vi.waitFor(check, { timeout: 20_000, interval: 10 });

/** Matches what `send` gives for a refusal. */
export const refusal = (status: number, text: string) => ({ status, error: expect.stringContaining(text) });
