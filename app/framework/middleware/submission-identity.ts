import { createHash, type Hash } from 'node:crypto';
import { BadRequestError } from '../http/http-error.js';
import { lookAtForm } from '../http/incoming/form-field.js';
import { MULTIPART_TYPE } from '../http/message/media-type.js';
import type { ServerRequest } from '../http/server-request.js';
import { UploadedFile } from '../http/uploads/uploaded-file.js';
import { findSession } from '../session/session.js';
import { ONCE_FIELD } from '../validation/own-fields.js';
import { phrase } from '../wording/wording.js';

export const KEY_HEADER = 'Idempotency-Key';
export const LONGEST_KEY = 255;

/** What two requests have in common if one repeats the other. */
export interface Identity {
  id: string;
  family: string;
  /** For the answer. It cannot be had from what is stored. */
  secret: Buffer;
}

/** A submission, less its caller. */
export interface Keyed {
  isForm: boolean;
  identityFor(caller: string): Identity;
}

/** Gives nothing for a request with no key, or with a body that the action will fail to read too. */
export async function readKeyed(request: ServerRequest): Promise<Keyed | undefined> {
  const headerKey = keyInHeader(request);
  const key = headerKey ?? (await keyInForm(request));
  const values = key && (await digestOfValues(request).catch(() => undefined));
  if (!values) return undefined;
  const identityFor = (caller: string): Identity => {
    const derive = (...parts: string[]): Buffer =>
      createHash('sha256')
        .update(JSON.stringify([key, caller, ...parts]))
        .digest();
    const id = derive('id', values).toString('hex');
    return {
      id,
      family: headerKey ? id : derive('family').toString('hex'),
      secret: derive('secret', values),
    };
  };
  return { isForm: !headerKey, identityFor };
}

/** The credentials that the request carries, else its session, else its address. */
export function defaultCaller(request: ServerRequest): string {
  const session = findSession(request);
  const credentials = ['Authorization', 'X-API-Key'].map((name) => request.getHeaderLine(name));
  const visitor = session?.userId ? ['user', session.userId] : ['guest', session?.tokenKey];
  return JSON.stringify(credentials.some(Boolean) || visitor[1] ? [credentials, visitor] : request.ip);
}

function keyInHeader(request: ServerRequest): string | undefined {
  if (!request.hasHeader(KEY_HEADER)) return undefined;
  const key = request.getHeaderLine(KEY_HEADER).replace(/^"(.*)"$/, '$1');
  if (key && key.length <= LONGEST_KEY) return key;
  throw new BadRequestError(phrase('once.invalidKey', { header: KEY_HEADER, limit: LONGEST_KEY }), {
    code: 'invalid_idempotency_key',
  });
}

async function keyInForm(request: ServerRequest): Promise<string | undefined> {
  if (!request.getBody().isSeekable()) return undefined;
  return (await lookAtForm(request, [ONCE_FIELD]).catch(() => undefined))?.value;
}

async function digestOfValues(request: ServerRequest): Promise<string> {
  const address = request.getUri().getHost() + request.getRequestTarget();
  const hash = createHash('sha256').update(`${request.getMethod()} ${address}\n`);
  const body = request.getBody();
  // A route that streams its body must keep it, so there the length stands for it.
  if (!body.isSeekable()) hash.update(request.getHeaderLine('Content-Length'));
  else if (request.getMediaType().endsWith('json'))
    hash.update(JSON.stringify([await request.getParsedBody()], inOrder));
  else if (request.getMediaType() !== MULTIPART_TYPE) hash.update(await body.source.bytes());
  // Each sending of a multipart form has a boundary of its own.
  else
    await addFiles(
      hash.update(JSON.stringify(await request.getParsedBody())),
      await request.getUploadedFiles(),
    );
  return hash.digest('hex');
}

/** Some clients write an object's members in another order each time. */
function inOrder(_key: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).toSorted(([one], [other]) => (one < other ? -1 : 1)));
}

async function addFiles(hash: Hash, tree: object): Promise<void> {
  if (tree instanceof UploadedFile) {
    hash.update(JSON.stringify([tree.getClientFilename(), tree.getSize()]));
    for await (const chunk of tree.getStream()) hash.update(chunk);
  } else {
    for (const [name, child] of Object.entries(tree))
      await addFiles(hash.update(JSON.stringify(name)), child as object);
  }
}
