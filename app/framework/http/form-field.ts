import { FORM_TYPE, isFormType } from './media-type.js';
import type { Field } from './parsers/field-tree.js';
import { looseFormFields } from './parsers/url-encoded.js';
import type { ServerRequest } from './server-request.js';

/**
 * The last value that a form gives for any of `names`. It does not parse the form as a whole, so a body that is
 * only labelled as a form still reaches an action that wants its raw bytes.
 */
export async function peekFormField(
  request: ServerRequest,
  names: readonly string[],
): Promise<string | undefined> {
  if (!isFormType(request.getMediaType())) return undefined;
  let found: string | undefined;
  for (const [name, value] of await fieldsOf(request)) {
    if (names.includes(name) && typeof value === 'string') found = value;
  }
  return found;
}

async function fieldsOf(request: ServerRequest): Promise<Iterable<Field<unknown>>> {
  const { given, exchange } = request.state;
  const body = request.getBody();
  if ('body' in given) return Object.entries(given.body ?? {});
  if (request.getMediaType() === FORM_TYPE) return looseFormFields(await body.source.bytes());
  return (await exchange.multipart(body, request.getHeaderLine('Content-Type'))).fields;
}
