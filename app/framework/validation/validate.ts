import { openAsBlob } from 'node:fs';
import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { FileSource } from '../http/body/body-source.js';
import { UnsupportedMediaTypeError } from '../http/http-error.js';
import { timeZoneOf } from '../http/incoming/request-wording.js';
import { isFormType } from '../http/message/media-type.js';
import type { ServerRequest } from '../http/server-request.js';
import { UploadedFile } from '../http/uploads/uploaded-file.js';
import { phrase } from '../wording/wording.js';
import { FORM_ITSELF, marksIn, withEmptyLists } from './control-marks.js';
import { conventionsOf } from './conventions.js';
import { convert } from './conversion.js';
import { rethrowWithin } from './excess-files-error.js';
import { messagesFor, valueAt } from './messages.js';
import { REDRAW_FIELD, withoutOwnFields } from './own-fields.js';
import { passwordsIn } from './secret-names.js';
import type { Source } from './source.js';
import { ValidationError } from './validation-error.js';

type Output<Schema extends StandardSchemaV1> = StandardSchemaV1.InferOutput<Schema>;

/** The body, with its files beside its fields, as the schema gives it. It throws a `ValidationError`. */
export async function validateBody<Schema extends StandardSchemaV1>(
  request: ServerRequest,
  schema: Schema,
): Promise<Output<Schema>> {
  const type = request.getMediaType();
  const body = (await request.getParsedBody().catch(rethrowWithin(schema))) ?? {};
  if (!isFormType(type)) return check(schema, body, { isText: type.endsWith('xml') });

  const fields = withoutOwnFields(body);
  if (REDRAW_FIELD in fields) throw new ValidationError([]);
  // As from `curl -d`. Read as a form it has no known field, and a PATCH would succeed and change nothing.
  if (/^\s*\{\s*"/.test(Object.keys(fields)[0] ?? ''))
    throw new UnsupportedMediaTypeError(phrase('body.jsonAsForm'));
  const uploads = await request.getUploadedFiles();
  const files = new Map(
    await Promise.all(leavesOf(uploads).map(async (file) => [file, await toWebFile(file)] as const)),
  );
  const marks = marksIn(body);
  const { language, timeZone } = conventionsOf(request, marks.get(FORM_ITSELF));
  const form = { language, marks, isPassword: passwordsIn(body) };
  return check(schema, merge(withEmptyLists(fields, marks), uploads), {
    isText: true,
    timeZone,
    files,
    form,
  });
}

/** The query as the schema gives it. It throws a `ValidationError`. */
export async function validateQuery<Schema extends StandardSchemaV1>(
  request: ServerRequest,
  schema: Schema,
): Promise<Output<Schema>> {
  return check(schema, request.getQueryParams(), { isText: true, timeZone: timeZoneOf(request) });
}

/** Any other value as the schema gives it, with the same messages. It throws a `ValidationError`. */
export function validate<Schema extends StandardSchemaV1>(
  schema: Schema,
  value: unknown,
): Promise<Output<Schema>> {
  return check(schema, value, { isText: false });
}

async function check<Schema extends StandardSchemaV1>(
  schema: Schema,
  given: unknown,
  source: Source,
): Promise<Output<Schema>> {
  const sentKeys = new Map<unknown, string[]>();
  const input = convert(schema, given, { sentKeys, ...source });
  const result = await schema['~standard'].validate(input);
  if (result.issues) throw new ValidationError(messagesFor(result.issues, { schema, input, sentKeys }));
  return result.value;
}

function merge(fields: unknown, files: unknown): unknown {
  if (files instanceof UploadedFile || typeof fields !== 'object' || fields === null) return files;
  const merged = Array.isArray(fields) ? [...(fields as unknown[])] : { ...fields };
  for (const [key, child] of Object.entries(files as object))
    Reflect.set(merged, key, merge(valueAt(fields, [key]), child));
  return merged;
}

function leavesOf(tree: unknown): UploadedFile[] {
  return tree instanceof UploadedFile ? [tree] : Object.values(tree as object).flatMap(leavesOf);
}

/** It reads from the temporary file when asked, and holds nothing in memory. */
async function toWebFile(file: UploadedFile): Promise<File> {
  const blob = await openAsBlob((file.getStream().source as FileSource).path);
  return new File([blob], file.getClientFilename() ?? '', { type: file.getClientMediaType() ?? '' });
}
