import { declareAction, type ArgumentSource } from '../controllers/declarations.js';
import { HttpError } from '../http/http-error.js';
import { isFormType } from '../http/message/media-type.js';
import type { ServerRequest } from '../http/server-request.js';
import { phrase } from '../wording/wording.js';
import { valueAt } from './messages.js';
import { VERSION_FIELD } from './own-fields.js';

/** The version that a row must have, or a list of which it must have one. With `undefined`, any will do. */
export type ExpectedVersion = number | readonly number[] | undefined;

const VERSION = /^(?:0|[1-9]\d{0,14})$/;
// What compresses an answer marks its tag as weak, or appends the encoding. It names the same version still.
const TAG = /(?:W\/)?"([^"]*?)(?:-(?:gzip|br|zstd|deflate))?"/g;

/**
 * Fills the parameter with the version of the row that the client has seen, for a `VersionedModel` to check.
 *
 * @example update(id: number, @Body(changes) input: Changes, @Version() version: ExpectedVersion)
 */
export function Version(): (prototype: object, method: string | symbol | undefined, index: number) => void {
  return (prototype, method = 'constructor', index) =>
    void declareAction(prototype, method).sources.set(index, versionSource);
}

export const versionSource: ArgumentSource = ({ request }) => expectedVersion(request);

/** The version in a request's `If-Match`, or else in its form. What is no version matches no row. */
export async function expectedVersion(request: ServerRequest): Promise<ExpectedVersion> {
  const given = tagsInIfMatch(request) ?? (await valuesInForm(request));
  const versions = given?.filter((text) => VERSION.test(text)).map(Number);
  return versions?.length === 1 ? versions[0] : versions;
}

/**
 * The `ETag` that a client sends back in `If-Match`.
 *
 * @example this.success(article).withHeader('ETag', etagOf(article.version))
 */
export function etagOf(version: number): string {
  return `"${version}"`;
}

function tagsInIfMatch(request: ServerRequest): string[] | undefined {
  const header = request.getHeaderLine('If-Match').trim();
  if (!request.hasHeader('If-Match') || header === '*') return undefined;
  const tags = Array.from(header.matchAll(TAG), ([, tag]) => tag!);
  if (tags.length > 0 && /^[\s,]*$/.test(header.replaceAll(TAG, ''))) return tags;
  throw new HttpError(412, phrase('request.invalidIfMatch'), { code: 'invalid_if_match' });
}

async function valuesInForm(request: ServerRequest): Promise<string[] | undefined> {
  const type = request.getMediaType();
  const body = isFormType(type) || type === 'application/json' ? await request.getParsedBody() : undefined;
  // htmx puts the fields of a DELETE in the query.
  const value = [body, request.getQueryParams()]
    .map((fields) => valueAt(fields, [VERSION_FIELD]))
    .find((each) => each !== undefined);
  if (value === undefined) return undefined;
  return typeof value === 'string' || typeof value === 'number' ? [String(value)] : [];
}
