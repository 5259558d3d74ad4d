import { FORM_TYPE, isFormType, MULTIPART_TYPE } from '../message/media-type.js';
import { buildFieldTree, type Field } from '../parsers/field-tree.js';
import { looseFormFields } from '../parsers/url-encoded.js';
import type { ServerRequest } from '../server-request.js';

export interface FormLook {
  /** The last value so far. */
  value: string | undefined;
  /** Where a file stands in the way: takes in the rest of the form, and gives the last value in all of it. */
  readOn?: () => Promise<string | undefined>;
}

/**
 * What a form gives for any of `names` in front of its first file, so that a look writes no upload. It does not
 * parse the form as a whole, so a body that is only labelled as a form still reaches an action that wants its bytes.
 */
export async function lookAtForm(request: ServerRequest, names: readonly string[]): Promise<FormLook> {
  const lastIn = (fields: Iterable<Field<unknown>>): string | undefined => {
    let found: string | undefined;
    for (const [name, value] of fields) if (names.includes(name) && typeof value === 'string') found = value;
    return found;
  };
  const type = request.getMediaType();
  const { given, exchange } = request.state;
  if (!isFormType(type)) return { value: undefined };
  if ('body' in given) return { value: lastIn(Object.entries(given.body ?? {})) };
  const body = request.getBody();
  if (type === FORM_TYPE) return { value: lastIn(looseFormFields(await body.source.bytes())) };

  const form = exchange.multipart(body, request.getHeaderLine('Content-Type'));
  const readOn = async (): Promise<string | undefined> => lastIn(await form.fields());
  const start = await form.start();
  return start ? { value: lastIn(start), readOn } : { value: await readOn() };
}

/**
 * What was typed into a form that is being turned away, nested as by `getParsedBody()`. It never throws: a form that
 * breaks off gives the fields up to there. Files that nobody has asked for yet are skipped, and cannot be had later.
 */
export async function typedFields(request: ServerRequest): Promise<object> {
  const { given, exchange } = request.state;
  try {
    if (request.getMediaType() === MULTIPART_TYPE && !('body' in given)) {
      const form = exchange.multipart(request.getBody(), request.getHeaderLine('Content-Type'));
      return buildFieldTree(await form.typed(), exchange.allowance);
    }
    const body = await request.getParsedBody();
    return typeof body === 'object' && body !== null ? body : {};
  } catch {
    return {};
  }
}

/** A form's value for any of `names`. It reads past a file only if there is none in front of it. */
export async function peekFormField(
  request: ServerRequest,
  names: readonly string[],
): Promise<string | undefined> {
  const { value, readOn } = await lookAtForm(request, names);
  return value || !readOn ? value : readOn();
}
